/** Reduction of a total-field anomaly to the pole. */
import { toComponents, type Vector } from "../../data/magnetism.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { rounded } from "../figures.ts";
import type { StepContext, StepResult } from "../step-context.ts";
import type { PoleStep } from "../steps.ts";
import type { Survey } from "../survey.ts";
import { filterSurvey } from "./grid-filters.ts";
import type { Filter } from "./spectral-filter.ts";

/** That of induced magnetisation at 30° of inclination. Beyond it noise turns into stripes along the declination. */
const STRIPING_GAIN = 4;

/**
 * 1/(Θf·Θm), where Θ = down + i·(the horizontal part along the wave) for the field's and the magnetisation's
 * directions. Where its size exceeds `maxGain` it is cut to that, and keeps its phase.
 */
function poleFilter(field: Vector, source: Vector, maxGain: number): Filter {
  return {
    response(east, north, factor): void {
      const size = Math.sqrt(east * east + north * north);
      const alongField = (field[0] * east + field[1] * north) / size;
      const alongSource = (source[0] * east + source[1] * north) / size;
      const real = field[2] * source[2] - alongField * alongSource;
      const imaginary = -field[2] * alongSource - source[2] * alongField;
      const product = Math.sqrt(real * real + imaginary * imaginary);
      const scale = product > 1e-12 ? Math.min(1 / product, maxGain) / product : 0;
      factor[0] = size === 0 ? 1 : scale * real;
      factor[1] = size === 0 ? 0 : -scale * imaginary;
    },
    // A plane has no source in the grid, and no direction to reduce.
    ofPlane: (value) => value,
  };
}

function largestGain(field: Vector, source: Vector): number {
  const [filter, factor] = [poleFilter(field, source, Infinity), new Float64Array(2)];
  const gains = Array.from({ length: 1800 }, (_, k) => {
    filter.response(Math.sin((k * Math.PI) / 1800), Math.cos((k * Math.PI) / 1800), factor);
    return Math.hypot(factor[0], factor[1]);
  });
  return Math.max(...gains) * (1 - 1e-9);
}

export async function reduceToPole(
  survey: Survey,
  step: PoleStep,
  context: StepContext,
  task: Task,
): Promise<StepResult> {
  const { inclination = context.ambient?.inclination, declination = context.ambient?.declination, maxGain } = step;
  if (inclination === undefined || declination === undefined) {
    throw new InputError("Reduction to the pole needs the field's inclination and declination. Give both.");
  }
  const { magnetisationInclination = inclination, magnetisationDeclination = declination } = step;
  const field = toComponents({ intensity: 1, inclination, declination });
  const source = toComponents({
    intensity: 1,
    inclination: magnetisationInclination,
    declination: magnetisationDeclination,
  });
  const { grids, conventions, warnings } = await filterSurvey(
    survey,
    [poleFilter(field, source, maxGain)],
    context,
    task,
  );

  const gain = largestGain(field, source);
  const lowest = rounded(Math.min(Math.abs(inclination), Math.abs(magnetisationInclination)));
  const caution =
    gain > maxGain
      ? `At an inclination of ${lowest}° the reduction to the pole is unstable, so its gain is limited to ${maxGain}: features that strike along the declination come out too weak. The analytic signal needs no such limit.`
      : `At an inclination of ${lowest}° the reduction to the pole amplifies noise ${rounded(gain, 2)} times, into stripes along the declination. A lower largest gain damps them.`;
  const angles = (dip: number, azimuth: number): string =>
    `inclination ${rounded(dip, 4)}°, declination ${rounded(azimuth, 4)}° from grid north`;
  return {
    survey: { ...survey, values: grids[0], errors: undefined },
    label: "Anomaly reduced to the pole",
    conventions: {
      filter: `reduced to the pole from a field at ${angles(inclination, declination)} and a magnetisation at ${angles(magnetisationInclination, magnetisationDeclination)}, with a gain of at most ${maxGain}`,
      ...conventions,
    },
    warnings: gain > Math.min(maxGain, STRIPING_GAIN) ? [...warnings, caution] : warnings,
  };
}
