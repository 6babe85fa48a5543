import { format } from "d3";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Plan } from "../solver.ts";
import { blockCount, eastOf, outerEdges } from "./blocks.ts";
import { gridSizes } from "./multigrid.ts";
import { normalEquationBytes } from "./normal-equations.ts";
import type { Setup } from "./problem.ts";
import { ALPHA_RANGE, MOST_LANCZOS_STEPS } from "./regularisation.ts";
import type { SatelliteSettings } from "./settings.ts";

export const MEMORY_ADVICE = "Take larger blocks, a smaller region or a narrower margin.";

const brief = format(".6~g");

function checkSettings(
  { problem }: Setup,
  { alpha = 1, maxIterations = 1, restoresReference }: SatelliteSettings,
): void {
  if (!(alpha >= ALPHA_RANGE.least && alpha <= ALPHA_RANGE.most)) {
    throw new InputError(`α, ${alpha}, must be from ${ALPHA_RANGE.least} to ${ALPHA_RANGE.most}.`);
  }
  if (!(Number.isInteger(maxIterations) && maxIterations > 0)) {
    throw new InputError(`The limit of iterations, ${maxIterations}, must be a whole number from 1 up.`);
  }
  if (restoresReference && !problem.model) throw new InputError("There is no reference model to restore.");
}

function describeSource({ problem: { source, model }, observable, observed }: Setup): string {
  if (!("seed" in source)) return observed?.errors ? "weighted by their errors" : "equally weighted";
  const { inclination, noise = observable.usualNoise, seed } = source;
  return `simulated from ${model?.name} on tracks inclined by ${inclination}°, with noise of ${noise} ${observable.unit} (seed ${seed})`;
}

/** Of tiles of the region about `reach` degrees wide, the share without an observation. */
function emptyShare({ inner, points: { x, y } }: Setup, reach: number): number {
  const edges = outerEdges(inner);
  const { west, south, east, north } = edges;
  const [columns, rows] = [east - west, north - south].map((span) => Math.max(1, Math.floor(span / reach)));
  const seen = new Set<number>();
  for (let i = 0; i < x.length; i++) {
    const column = Math.floor((columns * (eastOf(edges, x[i]) - west)) / (east - west));
    const row = Math.floor((rows * (y[i] - south)) / (north - south));
    if (column < columns && row >= 0 && row < rows) seen.add(row * columns + column);
  }
  return 1 - seen.size / (columns * rows);
}

function warningsOf(setup: Setup): string[] {
  const { problem, inner, ellipsoid, height } = setup;
  const { east, north } = outerEdges(inner);
  const arc = height / (ellipsoid.semiMajorAxis * RADIANS_PER_DEGREE);
  const empty = emptyShare(setup, Math.max(inner.stepY, 1.5 * arc));
  return [
    Math.hypot(Math.sin((east - problem.region.east) * RADIANS_PER_DEGREE), north - problem.region.north) > 1e-8 &&
      `To hold whole blocks, the region ends at longitude ${brief(east)}° and latitude ${brief(north)}°.`,
    empty > 0.1 &&
      `About ${Math.round(100 * empty)} % of the region has no observations near. The anomalies there fall towards 0.`,
    !problem.model &&
      "No reference model is removed, so the field of the far zones will be fitted by the blocks. Expect long waves to be wrong.",
    inner.stepY > 3 * arc &&
      "The blocks are over three times as wide as the observations are high, which see detail that they cannot fit.",
    setup.margin < arc &&
      "The margin is narrower than the observations are high, so what lies around the region will spoil its edges.",
  ].filter((warning) => typeof warning === "string");
}

export function planSatelliteRecovery(setup: Setup, settings: SatelliteSettings): Plan {
  checkSettings(setup, settings);
  const { problem, blocks, inner, observable, points, height, ellipsoid, referenceDegree } = setup;
  const [size, ...coarse] = gridSizes(blocks);
  const count = points.x.length;
  const fate = settings.restoresReference ? "removed and restored" : "removed, and not in the result";
  return {
    bytes:
      normalEquationBytes(count, size) +
      8 * (coarse.reduce((sum, unknowns) => sum + unknowns ** 2, 0) + 2 * Math.min(size, MOST_LANCZOS_STEPS) * size),
    notes: {
      observations: `${count} of ${problem.quantity} in ${observable.unit}, ${format(".4~g")(height / 1000)} km high, ${describeSource(setup)}`,
      blocks: `${inner.columns} × ${inner.rows} of ${brief(inner.stepY)}°; ${blockCount(blocks)} with a margin of ${setup.margin}°`,
      ellipsoid: `${ellipsoid.label}; geodetic latitude, heights above it and blocks on it`,
      reference: problem.model ? `${problem.model.name} to degree ${referenceDegree}, ${fate}` : "none",
      solver: `conjugate gradients, with two cycles on grids of ${[size, ...coarse].join(", ")} blocks`,
    },
    warnings: warningsOf(setup),
  };
}
