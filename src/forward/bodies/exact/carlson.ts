/** Symmetric elliptic integrals by duplication (Carlson 1995). */

/** With arguments this close to their mean, the fifth-order series are exact in f64. */
const SPREAD = 2e-3;

/** R_D(x, y, z) for arguments that are nearly equal. */
function secondKindSeries(x: number, y: number, z: number): number {
  const mean = (x + y + 3 * z) / 5;
  const dx = 1 - x / mean;
  const dy = 1 - y / mean;
  const dz = -(dx + dy) / 3;
  const xy = dx * dy;
  const zz = dz * dz;
  const e2 = xy - 6 * zz;
  const e3 = (3 * xy - 8 * zz) * dz;
  const e4 = 3 * (xy - zz) * zz;
  const series =
    1 - (3 / 14) * e2 + e3 / 6 + (9 / 88) * e2 * e2 - (3 / 22) * e4 - (9 / 52) * e2 * e3 + (3 / 26) * xy * zz * dz;
  return series / (mean * Math.sqrt(mean));
}

/** Writes R_D(b, c, a), R_D(c, a, b) and R_D(a, b, c), which share their steps, and returns R_F(a, b, c). */
export function carlsonIntegrals(a: number, b: number, c: number, secondKind: Float64Array): number {
  let x = a;
  let y = b;
  let z = c;
  let sumX = 0;
  let sumY = 0;
  let sumZ = 0;
  let scale = 1;
  while (Math.abs(x - y) + Math.abs(y - z) > SPREAD * y) {
    const rootX = Math.sqrt(x);
    const rootY = Math.sqrt(y);
    const rootZ = Math.sqrt(z);
    const shift = rootX * (rootY + rootZ) + rootY * rootZ;
    sumX += scale / (rootX * (x + shift));
    sumY += scale / (rootY * (y + shift));
    sumZ += scale / (rootZ * (z + shift));
    x = (x + shift) / 4;
    y = (y + shift) / 4;
    z = (z + shift) / 4;
    scale /= 4;
  }
  secondKind[0] = 3 * sumX + scale * secondKindSeries(y, z, x);
  secondKind[1] = 3 * sumY + scale * secondKindSeries(z, x, y);
  secondKind[2] = 3 * sumZ + scale * secondKindSeries(x, y, z);
  return (a * secondKind[0] + b * secondKind[1] + c * secondKind[2]) / 3;
}
