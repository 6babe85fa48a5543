import { type Measurement, median } from "./measurement.ts";
import { duration, megabytes, printTable } from "./table.ts";
import { measure } from "./workloads.ts";

const REPEATS = 3;
const GRIDS = [
  [360, 30],
  [720, 15],
  [1080, 10],
  [2190, 5],
  [3600, 3],
  [5400, 2],
];

function row(work: string, once: () => Measurement): string[] {
  console.error(`${work}…`);
  const runs = Array.from({ length: REPEATS }, once);
  return [work, duration(median(runs.map(({ seconds }) => seconds))), megabytes(runs[0].peakBytes)];
}

export function benchScaling(): void {
  printTable(
    `Growth (median of ${REPEATS})`,
    ["Work", "Time", "Peak memory"],
    [
      ...GRIDS.map(([degree, minutes]) =>
        row(`Degree ${degree}, global ${minutes}′ grid on the ellipsoid`, () => measure("ellipsoid", degree, minutes)),
      ),
      row("Degree 2190, global 5′ grid, four functionals at once", () => measure("fourFunctionals")),
      row("512 × 512 layer, first result", () => measure("layer", 512)),
      row("512 × 512 layer, after a brush stroke", () => measure("stroke", 512)),
    ],
  );
}
