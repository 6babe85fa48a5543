/** What is made of the blocks' anomalies. */
import type { Field, FieldResult } from "../../data/field.ts";
import type { GridNodes } from "../../data/grid.ts";
import { asPoints } from "../../data/stations.ts";
import { toGeocentric } from "../../geodesy/ellipsoid.ts";
import { G, MGAL } from "../../geodesy/units.ts";
import type { Task } from "../../numerics/task.ts";
import { relativeAreas, withoutMargin } from "./blocks.ts";
import { fieldOfBlocks } from "./design.ts";
import { OBSERVABLES } from "./observables.ts";
import type { Setup } from "./problem.ts";
import { ANOMALY, type Reduced } from "./reduce.ts";
import type { SatelliteSettings } from "./settings.ts";

/** Over the region's blocks, mGal. */
export interface BlockMeans {
  readonly recovered: Float64Array;
  readonly closedLoop?: {
    readonly truth: Float64Array;
    /** Recovered minus true. */
    readonly difference: Float64Array;
    /** RMS by area, of the difference and of the true means without the reference. */
    readonly error: number;
    readonly signal: number;
  };
}

/**
 * The block means of the smooth field that flat blocks stand for. Flat blocks of width Δ carry a wave weakened by
 * sinc(kΔ/2), and its means are weaker by as much again, so the fitted values overstate those by (kΔ)²/12. A twelfth
 * of their second differences takes that off.
 */
function asSmoothField({ columns, rows }: GridNodes, flat: Float64Array): Float64Array {
  const along = (values: Float64Array, stride: number, count: number): Float64Array =>
    values.map((value, block) => {
      const index = Math.floor(block / stride) % count;
      const isInside = index > 0 && index < count - 1;
      return isInside ? (values[block - stride] + 10 * value + values[block + stride]) / 12 : value;
    });
  return along(along(flat, 1, columns), columns, rows);
}

/** @param anomalies - of all blocks, as they were fitted */
export function blockMeans(
  setup: Setup,
  { reference, truth }: Reduced,
  { restoresReference }: SatelliteSettings,
  anomalies: Float64Array,
): BlockMeans {
  const own = withoutMargin(setup, asSmoothField(setup.blocks, anomalies));
  const restored = (values: Float64Array): Float64Array =>
    restoresReference && reference ? values.map((value, block) => value + reference[block]) : values;
  if (!truth) return { recovered: restored(own) };
  const areas = relativeAreas(setup.inner);
  const rms = (values: Float64Array): number =>
    Math.sqrt(values.reduce((sum, value, block) => sum + areas[block] * value ** 2, 0) / values.length);
  const difference = own.map((value, block) => value - truth[block]);
  return {
    recovered: restored(own),
    closedLoop: { truth: restored(truth), difference, error: rms(difference), signal: rms(truth) },
  };
}

export function describeClosedLoop({ error, signal }: NonNullable<BlockMeans["closedLoop"]>): string {
  return `recovered minus true is ${error.toPrecision(3)} mGal RMS, of ${signal.toPrecision(3)} mGal above the reference degree`;
}

/** The recovered anomalies come first. */
export function blockFields({ recovered, closedLoop }: BlockMeans, notes: FieldResult["conventions"]): FieldResult {
  const field = (name: string, values: Float64Array): Field => ({ name, unit: "mGal", values });
  const compared = closedLoop ? [field("true", closedLoop.truth), field("difference", closedLoop.difference)] : [];
  return {
    fields: [field(ANOMALY, recovered), ...compared],
    conventions: {
      [ANOMALY]: "−∂T/∂r − 2T/r on the ellipsoid, recovered as means over the block around each node, in mGal",
      ...notes,
      ...(closedLoop && { "closed loop": describeClosedLoop(closedLoop) }),
    },
    warnings: [],
  };
}

/** The coating of the blocks that has their field: σ = (Δg + 3T/2R)/2πG, in kg/m². */
export async function surfaceDensity(setup: Setup, anomalies: Float64Array, task: Task): Promise<Float64Array> {
  const { ellipsoid, blocks } = setup;
  const centres = asPoints({ ...blocks, height: 0 });
  const design = { ellipsoid, blocks, observable: OBSERVABLES.disturbing_potential };
  const potential = await fieldOfBlocks(design, centres, anomalies, task);
  return anomalies.map((anomaly, block) => {
    const { radius } = toGeocentric(ellipsoid, centres.y[block], 0);
    return (anomaly * MGAL + (1.5 * potential[block]) / radius) / (2 * Math.PI * G);
  });
}
