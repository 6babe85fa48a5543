import { COMPONENT, COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import type { DirectJob, FourierJob, HarmonicJob, ProjectionJob, Series } from "../jobs.ts";
import { ALGEBRA_CHECKS } from "./algebra-cases.ts";
import type { Check, Trial } from "./run-checks.ts";
import {
  sampleConvolution,
  sampleDipoles,
  sampleFaces,
  sampleNoise,
  samplePointMasses,
  samplePrisms,
  sampleRings,
  sampleSeries,
} from "./samples.ts";

/** Gravity anomalies, which show the losses that a geoid hides. A group is a ring, or all scattered points. */
export function anomalyTrial(
  series: Series,
  latitudes: readonly number[],
  longitudes: HarmonicJob["longitudes"],
): Trial {
  const { maxDegree } = series;
  const rings = sampleRings(latitudes);
  const degreeWeights = [new Float64Array(maxDegree + 1).map((_, degree) => degree - 1)];
  const columns = longitudes instanceof Float64Array ? 1 : longitudes.count;
  return async (engine, task) => {
    const values = new Float64Array(2 * latitudes.length * columns);
    const onRow: HarmonicJob["onRow"] = (_sum, row, from, offset) =>
      values.set(from.subarray(offset, offset + columns), row * columns);
    await engine
      .sumHarmonics({ series, maxDegree, degreeWeights, rings, longitudes, onRow }, task)
      .finally(() => engine.release(series));
    return columns === 1
      ? [values]
      : latitudes.map((_, ring) => values.subarray(2 * ring * columns, 2 * (ring + 1) * columns));
  };
}

/** Both primitives of an analysis: a group each. */
function analysisTrial(maxDegree: number, ringCount: number): Trial {
  const rings = sampleRings(Array.from({ length: ringCount }, (_, ring) => (90 * (ring + 0.5)) / ringCount));
  const lumped = sampleNoise(4 * ringCount * (maxDegree + 1));
  return async (engine, task) => {
    const [projected, summed] = [2, 1].map((parts) => new Float64Array(parts * (maxDegree + 1) ** 2));
    const onOrder: ProjectionJob["onOrder"] = (order, values, offset) =>
      projected.set(values.subarray(offset, offset + 2 * (maxDegree + 1 - order)), 2 * order * (maxDegree + 1));
    await engine.projectHarmonics({ maxDegree, rings, lumped, onOrder }, task);
    const job: FourierJob = {
      seriesCount: 3,
      maxTerm: maxDegree,
      angles: { first: 1, step: 2.5, count: maxDegree },
      fill(series, { values, first, termStride, sineOffset }): void {
        for (let k = 0; k <= maxDegree; k++)
          values[first + k * termStride + (k % 2) * sineOffset] = lumped[3 * k + series];
      },
      onSeries: (series, values, offset): void =>
        summed.set(values.subarray(offset, offset + maxDegree), series * maxDegree),
    };
    await engine.sumFourier(job, { signal: task.signal });
    return [projected, summed];
  };
}

export function convolutionTrial(columns: number, rows: number, terms: number): Trial {
  const { plan, sources } = sampleConvolution(columns, rows, terms);
  return async (engine, task) => {
    const convolution = engine.createConvolution(plan);
    return [await convolution.apply(sources, { first: 0, count: rows }, task).finally(() => convolution.dispose())];
  };
}

function transposeTrial(columns: number, rows: number, terms: number): Trial {
  const { plan } = sampleConvolution(columns, rows, terms);
  return async (engine, task) => {
    const convolution = engine.createConvolution(plan);
    return [await convolution.transpose(sampleNoise(columns * rows), task).finally(() => convolution.dispose())];
  };
}

/** As many rows of outputs as sets of sources. */
function rowTrial(columns: number, rows: number, terms: number): Trial {
  const { plan, sources } = sampleConvolution(columns, rows, terms);
  const each = plan.x.tableLength * terms;
  const kernelsOf = async (row: number): Promise<Float64Array> => plan.kernels.slice(row * each, (row + 1) * each);
  return async (engine, task) => {
    const convolution = engine.createRowConvolution({
      x: plan.x,
      terms,
      rows,
      sets: rows,
      isEven: false,
      keepsKernels: true,
      kernelsOf,
    });
    return [await convolution.apply(sources, task).finally(() => convolution.dispose())];
  };
}

/** A group is one station's potential, attraction or tensor. */
function directTrial(job: DirectJob): Trial {
  const parts = [COMPONENT.v, COMPONENT.gx, COMPONENT.txx, COMPONENT_COUNT];
  return async (engine, task) => {
    const fields = await engine.sumDirectly(job, task);
    const vertical = await engine.sumDirectly({ ...job, verticalOnly: true }, task);
    const groups = Array.from({ length: 3 * job.stations.x.length }, (_, group) => {
      const at = COMPONENT_COUNT * Math.floor(group / 3);
      return fields.subarray(at + parts[group % 3], at + parts[(group % 3) + 1]);
    });
    return [...groups, vertical.filter((_, i) => i % COMPONENT_COUNT === COMPONENT.gz)];
  };
}

const wholeParallel = (count: number): HarmonicJob["longitudes"] => ({ first: -180, step: 360 / count, count });

function scatteredTrial(maxDegree: number, count: number): Trial {
  const latitudes = Array.from({ length: count }, (_, point) => (90 * point) / (count - 1));
  return anomalyTrial(
    sampleSeries(maxDegree),
    latitudes,
    Float64Array.from(latitudes, (latitude) => 7.77 * latitude - 300),
  );
}

/** Every shader but the algebra's, and the places where a compiler's reordering would show. They run before an adapter's first use. */
export const QUICK_CHECKS: readonly Check[] = [
  {
    name: "Degree 2190 near the poles",
    tolerance: 3e-5,
    prepare: () => anomalyTrial(sampleSeries(2190, 300), [85, 89, 89.9, 89.99], wholeParallel(1440)),
  },
  {
    name: "Degree 240 on a regional grid",
    tolerance: 1e-5,
    prepare: () => anomalyTrial(sampleSeries(240), [0, 30, 55, 70], { first: 12.3, step: 0.7, count: 200 }),
  },
  { name: "Degree 120 at scattered points", tolerance: 1e-5, prepare: () => scatteredTrial(120, 16) },
  { name: "Analysis to degree 60", tolerance: 1e-5, prepare: () => analysisTrial(60, 10) },
  { name: "Layer convolution, 20 × 18 cells", tolerance: 3e-6, prepare: () => convolutionTrial(20, 18, 4) },
  { name: "Its transpose", tolerance: 3e-6, prepare: () => transposeTrial(10, 9, 4) },
  { name: "Convolutions along parallels", tolerance: 3e-6, prepare: () => rowTrial(12, 2, 20) },
  { name: "Prisms, from inside to far away", tolerance: 1e-5, prepare: () => directTrial(samplePrisms(24)) },
  { name: "A polyhedron, inside and out", tolerance: 1e-5, prepare: () => directTrial(sampleFaces(24)) },
  { name: "Point masses in zones", tolerance: 1e-5, prepare: () => directTrial(samplePointMasses()) },
  {
    name: "Dipoles",
    tolerance: 1e-5,
    prepare: () => async (engine, task) => [await engine.sumDirectly(sampleDipoles(), task)],
  },
];

export const FULL_CHECKS: readonly Check[] = [
  ...QUICK_CHECKS,
  ...ALGEBRA_CHECKS,
  {
    name: "Degree 2190 from the equator to the poles",
    tolerance: 3e-5,
    prepare: () =>
      anomalyTrial(sampleSeries(2190), [0, 10, 20, 30, 45, 60, 70, 80, 89, 89.9, 89.99, 90], wholeParallel(8640)),
  },
  {
    name: "Degree 2190 folded onto a 10° grid",
    tolerance: 3e-5,
    prepare: () => anomalyTrial(sampleSeries(2190), [0, 40, 60, 80], wholeParallel(36)),
  },
  { name: "Degree 2190 at scattered points", tolerance: 3e-5, prepare: () => scatteredTrial(2190, 16) },
  { name: "Analysis to degree 360", tolerance: 1e-5, prepare: () => analysisTrial(360, 181) },
  { name: "Layer convolution, 256 × 240 cells", tolerance: 3e-6, prepare: () => convolutionTrial(256, 240, 8) },
  { name: "Prisms at 1000 stations", tolerance: 1e-5, prepare: () => directTrial(samplePrisms(1000)) },
];
