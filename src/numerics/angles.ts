/** `multiple` × `degrees` in radians, less whole turns. The product is exact for whole multiples below 2³⁵. */
export function multipleOfAngle(multiple: number, degrees: number): number {
  // Each part has few enough bits for its product not to be rounded.
  const head = leadingBits(degrees);
  const middle = leadingBits(degrees - head);
  const tail = degrees - head - middle;
  return ((((multiple * head) % 360) + ((multiple * middle) % 360) + multiple * tail) * Math.PI) / 180;
}

/** The first 18 bits of a number (Dekker 1971). */
function leadingBits(value: number): number {
  const shifted = value * (2 ** 35 + 1);
  return shifted - (shifted - value);
}
