/** Monthly solutions, such as GRACE's, as one model that changes in time. */
import { DEFORMATION_C20, DIRECT_TIDE_C20, type TideSystem } from "../geodesy/tides.ts";
import { InputError } from "../numerics/errors.ts";
import { formatEpoch } from "./dates.ts";
import { coefficientCount, coefficientIndex, type HarmonicModel } from "./harmonic-model.ts";

/** C̄20 in each system, less the tide-free one. */
const TIDAL_C20: Record<TideSystem, number> = {
  tide_free: 0,
  zero_tide: DEFORMATION_C20,
  mean_tide: DEFORMATION_C20 + DIRECT_TIDE_C20,
};
/** Solutions for one body agree in GM far better than this. */
const SAME_BODY = 1e-3;
/** In years. */
const HALF_DAY = 0.5 / 366;

function middleOf({ name, span, variation }: HarmonicModel): number {
  if (span && !variation) return (span.start + span.end) / 2;
  const cause = variation ? "changes in time itself" : "does not say which month it covers";
  throw new InputError(`${name} ${cause}, so it cannot join a series of months. Open it by itself.`);
}

function checkMatch(month: HarmonicModel, reference: HarmonicModel): void {
  const both = `${month.name} and ${reference.name}`;
  if (Math.abs(month.gm / reference.gm - 1) > SAME_BODY) {
    throw new InputError(`${both} differ in GM as different bodies do. Leave one of them out.`);
  }
  // GRACE's GAA to GAD products come in the same archives, and hold only the atmosphere and the ocean.
  if (Math.abs(month.c[0] - reference.c[0]) > SAME_BODY) {
    throw new InputError(`${both} are not both whole fields, as their degree 0 shows. Leave one of them out.`);
  }
  if (!month.tideSystem !== !reference.tideSystem) {
    throw new InputError(`Only one of ${both} states its tide system, so they cannot be compared. State it in both.`);
  }
}

/** In the reference's GM, radius and tide system. */
function converted(month: HarmonicModel, reference: HarmonicModel, maxDegree: number): Pick<HarmonicModel, "c" | "s"> {
  const [c, s] = [month.c, month.s].map((values) => values.slice(0, coefficientCount(maxDegree)));
  for (let degree = 0, index = 0; degree <= maxDegree; degree++) {
    const factor = (month.gm / reference.gm) * (month.radius / reference.radius) ** degree;
    for (let order = 0; order <= degree; order++, index++) {
      c[index] *= factor;
      s[index] *= factor;
    }
  }
  if (month.tideSystem && reference.tideSystem && maxDegree >= 2) {
    c[coefficientIndex(2, 0)] += TIDAL_C20[reference.tideSystem] - TIDAL_C20[month.tideSystem];
  }
  return { c, s };
}

function seriesName(names: readonly string[]): string {
  const words = names.map((name) => name.split(/[_\s]+/));
  const shared = words[0].filter((word) => words.every((others) => others.includes(word)));
  return `${shared.join("_") || "Monthly series"} (${names.length} months)`;
}

/**
 * Joins monthly solutions, given in any order. They take the latest month's GM, radius, tide system and errors, and
 * the lowest of their degrees, since a degree that came and went would look like a change of mass.
 *
 * @throws InputError where a model has no `span`, two cover the same month, or they cannot be compared
 */
export function combineMonths(models: readonly HarmonicModel[]): HarmonicModel {
  if (models.length === 0) throw new InputError("A series needs at least one monthly solution.");
  if (models.length === 1) return models[0];
  const months = models.map((model) => ({ model, epoch: middleOf(model) })).sort((a, b) => a.epoch - b.epoch);
  const { model: reference, epoch: last } = months[months.length - 1];
  const maxDegree = Math.min(...models.map((model) => model.maxDegree));
  const snapshots = months.map(({ model, epoch }, i) => {
    checkMatch(model, reference);
    if (i > 0 && epoch - months[i - 1].epoch < HALF_DAY) {
      throw new InputError(
        `${months[i - 1].model.name} and ${model.name} are both centred on ${formatEpoch(epoch)}. Leave one of them out.`,
      );
    }
    return { epoch, ...converted(model, reference, maxDegree) };
  });
  const { gm, radius, tideSystem, degreeErrors } = reference;
  const { c, s } = snapshots[snapshots.length - 1];
  return {
    name: seriesName(models.map(({ name }) => name)),
    maxDegree,
    gm,
    radius,
    tideSystem,
    c,
    s,
    degreeErrors: degreeErrors?.slice(0, maxDegree + 1),
    variation: {
      kind: "snapshots",
      interpolation: "nearest",
      snapshots,
      defaultEpoch: last,
      first: months[0].epoch,
      last,
    },
  };
}
