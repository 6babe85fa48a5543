import type { InversionMeasurement } from "./inversion-workloads.ts";
import { disagreement } from "./measurement.ts";
import { duration, figure, megabytes, printTable } from "./table.ts";
import { measure } from "./workloads.ts";

interface Problem {
  readonly shape: readonly number[];
  readonly rank: number;
}

const COMPARED: Problem = { shape: [100, 60, 8], rank: 750 };
const LARGE: Problem = { shape: [175, 105, 14], rank: 2296 };
/** The second pass is the first to choose α, and later ones of that rank repeat its work. */
const PASSES = 2;

function invert({ shape, rank }: Problem, passes: number, isDense = false): InversionMeasurement {
  console.error(`${shape.join(" × ")} cells${isDense ? ", dense" : ""}…`);
  return measure("inversion", rank, passes, Number(isDense), ...shape) as InversionMeasurement;
}

function row({ shape, rank }: Problem, operator: string, run: InversionMeasurement): string[] {
  const { seconds, samples, converged, peakBytes, estimatedBytes } = run;
  const passes = `${samples.length}, ${converged ? "to convergence" : "then stopped"}`;
  return [
    shape.join(" × "),
    String(rank),
    operator,
    passes,
    duration(seconds),
    megabytes(peakBytes),
    megabytes(estimatedBytes),
  ];
}

/** The dense matrix is stored whole, in the same workers, and read once a step by the kernels that reorthogonalise. */
export function benchInversion(): void {
  const [byFft, dense] = [invert(COMPARED, PASSES), invert(COMPARED, 1, true)];
  printTable(
    "Focusing inversion of gravity by Golub–Kahan (whole passes, timed without the set-up)",
    ["Cells", "Rank", "Operator", "Passes", "Time a pass", "Peak memory", "Estimate, without Node"],
    [row(COMPARED, "FFT", byFft), row(COMPARED, "Dense matrix", dense), row(LARGE, "FFT", invert(LARGE, PASSES))],
  );
  const difference = disagreement(byFft.samples.slice(0, 1), dense.samples).toExponential(0);
  console.log(
    `\nA pass by FFT is ${figure(dense.seconds / byFft.seconds)} times as fast. The first pass's χ² differs by ${difference} of itself.`,
  );
}
