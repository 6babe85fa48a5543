import { coefficientCount, coefficientIndex } from "../../src/data/harmonic-model.ts";
import { legendreColumn } from "../../src/numerics/legendre.ts";

/** dP̄nm/dθ = ladder(n, m − 1)·P̄n,m−1 − ladder(n, m)·P̄n,m+1. The operator is antisymmetric. */
const ladder = (n, m) => Math.sqrt((n - m) * (n + m + 1) * (m === 0 ? 2 : 1)) / 2;

/** With the sign −1 it is the transpose. */
export function byColatitude(N, values, sign = 1) {
  const result = new Float64Array(values.length);
  for (let n = 1; n <= N; n++) {
    for (let m = 0, i = coefficientIndex(n, 0); m < n; m++, i++) {
      result[i + 1] += sign * ladder(n, m) * values[i];
      result[i] -= sign * ladder(n, m) * values[i + 1];
    }
  }
  return result;
}

export function allFunctions(N, colatitude) {
  const angle = (colatitude * Math.PI) / 180;
  const [values, column] = [new Float64Array(coefficientCount(N)), new Float64Array(N + 1)];
  for (let m = 0; m <= N; m++) {
    legendreColumn(m, N, Math.cos(angle), Math.sin(angle), column);
    for (let n = m; n <= N; n++) values[coefficientIndex(n, m)] = column[n];
  }
  return values;
}
