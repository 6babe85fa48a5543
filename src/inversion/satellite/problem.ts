/** What a recovery is asked for, checked and with its defaults filled in. */
import { mean, min, range } from "d3";
import type { Region } from "../../data/grid.ts";
import type { HarmonicModel } from "../../data/harmonic-model.ts";
import { type Points, pickStations } from "../../data/stations.ts";
import { defaultEllipsoid, resolveEllipsoid } from "../../geodesy/ellipsoid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import type { ModelOptions } from "../../harmonics/options.ts";
import { InputError } from "../../numerics/errors.ts";
import { typicalValue } from "../../survey/survey.ts";
import { type BlockLayout, blockCount, isWithin, layOutBlocks } from "./blocks.ts";
import { type Design, WIDEST_BLOCK } from "./design.ts";
import type { Observations } from "./normal-equations.ts";
import { OBSERVABLES, type ObservableName } from "./observables.ts";
import { checkSimulation, type Simulation, satelliteTracks } from "./tracks.ts";

export interface SatelliteProblem {
  /** The outer edges of the wanted blocks, in longitude and geodetic latitude. */
  readonly region: Region;
  /** Degrees. Absent: what the height resolves, or larger where there would be very many. */
  readonly blockSize?: number;
  /** Degrees of arc. Absent: three times the height. */
  readonly margin?: number;
  readonly quantity: ObservableName;
  readonly source: Observations | Simulation;
  /** The reference, and the truth of a simulation. */
  readonly model?: HarmonicModel;
  /** The model's degrees up to this one are removed. Absent: those whose waves are long against the margin. */
  readonly referenceDegree?: number;
  readonly ellipsoid?: ModelOptions["ellipsoid"];
}

export interface Setup extends BlockLayout, Design {
  readonly problem: SatelliteProblem;
  /** Those in the data area. */
  readonly points: Points;
  /** Of a file, at those points. */
  readonly observed?: Observations;
  /** Their mean, m. */
  readonly height: number;
  readonly margin: number;
  /** At least 1, as Stokes's function has no lower degrees. */
  readonly referenceDegree: number;
}

/** Degrees. Each divides 180. */
const BLOCK_SIZES = [0.1, 0.25, 0.5, 1, 2, 3, 5, 10];
const USUAL_MOST_BLOCKS = 3000;
const SAMPLES_A_BLOCK = 6;
/** Beyond it N alone would take 80 GB. */
const MOST_BLOCKS = 100_000;

function chooseLayout({ region, blockSize }: SatelliteProblem, arc: number, margin: number): BlockLayout {
  const suits = (size: number): boolean =>
    size >= 0.35 * arc && blockCount(layOutBlocks(region, size, margin).blocks) <= USUAL_MOST_BLOCKS;
  const layout = layOutBlocks(region, blockSize ?? BLOCK_SIZES.find(suits) ?? Math.max(...BLOCK_SIZES), margin);
  const { columns, rows } = layout.blocks;
  if (columns * rows <= MOST_BLOCKS) return layout;
  throw new InputError(
    `With its margin the region has ${columns} × ${rows} blocks, whose normal matrix no memory holds. Take larger blocks, or a smaller region.`,
  );
}

function checkHeight(lowest: number, blockWidth: number): void {
  if (lowest * WIDEST_BLOCK >= blockWidth && lowest > 0) return;
  const advice = lowest < 2000 ? "Heights are in metres above the ellipsoid, not kilometres." : "Take smaller blocks.";
  throw new InputError(
    `The observations come as low as ${Math.round(lowest)} m, but must be above an eighth of a block's width. ${advice}`,
  );
}

function within(area: Region, { points, values, errors }: Observations): Observations {
  const kept = range(values.length).filter(
    (i) => Number.isFinite(values[i] + points.z[i]) && isWithin(area, points.x[i], points.y[i]),
  );
  if (kept.length === 0) {
    throw new InputError(
      `None of the ${values.length} observations lies over the region or the inner half of its margin. Check the region.`,
    );
  }
  const pick = (all: Float64Array): Float64Array => Float64Array.from(kept, (i) => all[i]);
  if (errors && !pick(errors).every((error) => error > 0 && error < Infinity)) {
    throw new InputError("The observations' errors must all be greater than 0.");
  }
  return { points: pickStations(points, kept), values: pick(values), errors: errors && pick(errors) };
}

/** Values of the whole potential, or in a far smaller unit, would be fitted without complaint. */
function checkSize({ ellipsoid, observable }: Design, { values }: Observations, height: number): void {
  const central = ellipsoid.gm / (ellipsoid.semiMajorAxis + height) ** (observable.order + 1) / observable.size;
  const typical = typicalValue(values.map(Math.abs));
  if (typical < 0.1 * central) return;
  throw new InputError(
    `The observations are about ${typical.toPrecision(4)} ${observable.unit}, as large as the body's whole field. They must be of the disturbing potential T, with the normal field removed, and in ${observable.unit}.`,
  );
}

function chooseReference({ model, referenceDegree, source }: SatelliteProblem, arc: number): number {
  if (!model) {
    if ("seed" in source || referenceDegree !== undefined) {
      throw new InputError("A simulation and a reference degree each need a gravity model.");
    }
    return 1;
  }
  const degree = referenceDegree ?? Math.min(Math.round(60 / arc), Math.floor(model.maxDegree / 2));
  const most = model.maxDegree - Number("seed" in source);
  if (Number.isInteger(degree) && degree >= 0 && degree <= most) return Math.max(1, degree);
  throw new InputError(
    `The reference degree, ${degree}, must be a whole number from 0 to ${most}: ${model.name} ends at degree ${model.maxDegree}.`,
  );
}

export function setUpRecovery(problem: SatelliteProblem): Setup {
  const { source, model } = problem;
  if ("seed" in source) checkSimulation(source);
  const ellipsoid = resolveEllipsoid(problem.ellipsoid ?? (model ? defaultEllipsoid(model) : "wgs84"), model ?? {});
  const metresPerDegree = ellipsoid.semiMajorAxis * RADIANS_PER_DEGREE;
  const usualHeight = "seed" in source ? source.height : typicalValue(Float64Array.from(source.points.z));
  checkHeight(usualHeight, 0);
  const arc = usualHeight / metresPerDegree;
  const margin = problem.margin ?? Math.min(60, Number((3 * arc).toPrecision(2)));
  const layout = chooseLayout(problem, arc, margin);
  const { blocks, dataArea } = layout;
  const design = { ellipsoid, blocks, observable: OBSERVABLES[problem.quantity] };
  const covered = ((dataArea.east - dataArea.west) * (dataArea.north - dataArea.south)) / blocks.stepX ** 2;
  const observed = "seed" in source ? undefined : within(dataArea, source);
  const points =
    observed?.points ?? satelliteTracks(dataArea, source as Simulation, Math.ceil(SAMPLES_A_BLOCK * covered));
  const heights = Float64Array.from(points.z);
  const height = mean(heights) ?? usualHeight;
  checkHeight(min(heights) ?? height, blocks.stepY * metresPerDegree);
  if (observed) checkSize(design, observed, height);
  return {
    ...layout,
    ...design,
    problem,
    points,
    observed,
    height,
    margin,
    referenceDegree: chooseReference(problem, arc),
  };
}
