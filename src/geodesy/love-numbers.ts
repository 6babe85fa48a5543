/** The Earth's load Love numbers k′ by degree, for PREM (Wahr, Molenaar and Bryan 1998, table 1). */
const TABLE = [
  [0, 0],
  [1, 0.027],
  [2, -0.303],
  [3, -0.194],
  [4, -0.132],
  [5, -0.104],
  [6, -0.089],
  [7, -0.081],
  [8, -0.076],
  [9, -0.072],
  [10, -0.069],
  [12, -0.064],
  [15, -0.058],
  [20, -0.051],
  [30, -0.04],
  [40, -0.033],
  [50, -0.027],
  [70, -0.02],
  [100, -0.014],
  [150, -0.01],
  [200, -0.007],
];

/** Interpolated in the table, or read from the user's. Past either's end n·k′ is constant (Farrell 1972). */
export function loadLoveNumber(degree: number, own?: Float64Array): number {
  const [lastDegree, lastValue] = own ? [own.length - 1, own[own.length - 1]] : TABLE[TABLE.length - 1];
  if (degree >= lastDegree) return (lastValue * lastDegree) / degree || 0;
  if (own) return own[degree];
  const next = TABLE.findIndex(([known]) => known > degree);
  const [[low, below], [high, above]] = [TABLE[next - 1], TABLE[next]];
  return below + ((above - below) * (degree - low)) / (high - low);
}
