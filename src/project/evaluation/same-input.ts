/** Structural equality of plain data. Typed arrays, which are never changed in place, compare by identity. */
export function sameInput(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b || ArrayBuffer.isView(a)) return false;
  const keys = new Set([...Object.keys(a), ...Object.keys(b)]);
  return [...keys].every((key) => sameInput(Reflect.get(a, key), Reflect.get(b, key)));
}
