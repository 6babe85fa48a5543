// An independent oracle: Nagy's corner formulas for a uniform prism, in mGal and Eötvös with z down.
const G = 6.6743e-11;
const atan = (y, x) => (x === 0 ? 0 : Math.atan(y / x));
const logOfSum = (a, r, rest) => (a >= 0 ? Math.log(a + r) : Math.log((rest || 1) / (r - a)));
const times = (factor, value) => (factor === 0 ? 0 : factor * value);

function cornerTerms(x, y, z) {
  const r = Math.hypot(x, y, z);
  const [a, b, c] = [atan(y * z, x * r), atan(z * x, y * r), atan(x * y, z * r)];
  const [d, e, f] = [logOfSum(x, r, y * y + z * z), logOfSum(y, r, x * x + z * z), logOfSum(z, r, x * x + y * y)];
  return {
    potential: times(x * y, f) + times(y * z, d) + times(z * x, e) - (x * x * a + y * y * b + z * z * c) / 2,
    g_e: -1e5 * (times(y, f) + times(z, e) - x * a),
    g_n: -1e5 * (times(z, d) + times(x, f) - y * b),
    g_z: 1e5 * (times(x, e) + times(y, d) - z * c),
    g_ee: -1e9 * a,
    g_nn: -1e9 * b,
    g_zz: -1e9 * c,
    g_en: 1e9 * f,
    g_ez: -1e9 * e,
    g_nz: -1e9 * d,
  };
}

/** One field of uniform layers at a station, cell by cell. */
export function closedFormLayers({ cells, layers }, field, [x, y, z]) {
  const at = (values, cell) => (typeof values === "number" ? values : values[cell]);
  let sum = 0;
  for (const { top, bottom, density } of layers) {
    for (let cell = 0; cell < cells.columns * cells.rows; cell++) {
      const east = cells.west + (cell % cells.columns) * cells.stepX - x;
      const north = cells.south + Math.floor(cell / cells.columns) * cells.stepY - y;
      let prism = 0;
      for (const i of [-1, 1]) {
        for (const j of [-1, 1]) {
          const corner = (level) =>
            cornerTerms(east + (i * cells.stepX) / 2, north + (j * cells.stepY) / 2, level - z)[field];
          prism += i * j * (corner(at(top, cell)) - corner(at(bottom, cell)));
        }
      }
      sum += G * at(density, cell) * prism || 0;
    }
  }
  return sum;
}
