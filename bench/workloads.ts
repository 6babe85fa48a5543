/** Plumbline's side. Each workload runs in a process of its own, and starts its engine inside the timed part. */
import { createReadStream } from "node:fs";
import { Readable } from "node:stream";
import { kaulaModel } from "../scripts/kaula.ts";
import { LayerSolver } from "../src/forward/layer-solver.ts";
import { createEngine, readModel, type Stations, type SynthesisOptions, synthesize } from "../src/index.ts";
import { FORWARD_WORKLOADS } from "./forward-workloads.ts";
import { basin, DEGREE, gfcFile, globalGrid, MIN_DEGREE, sampleIndices, scatteredPoints } from "./inputs.ts";
import { invertHogue } from "./inversion-workloads.ts";
import { type Measurement, median, run, timed } from "./measurement.ts";

export const POINT_COUNT = 2000;
export const COMPARED_POINTS = 100;
const STROKES = 21;
/** Cells. */
const BRUSH_RADIUS = 12;

async function synthesis(
  degree: number,
  stations: Stations,
  indices: number[],
  options: Partial<SynthesisOptions>,
): Promise<Measurement> {
  const kaula = kaulaModel(degree);
  const [seconds, { fields }] = await timed(async () =>
    synthesize(await createEngine(), kaula, stations, {
      functionals: ["potential_ell"],
      minDegree: MIN_DEGREE,
      ...options,
    }),
  );
  return { seconds, samples: indices.map((index) => (fields[0].values[index] * kaula.radius) / kaula.gm) };
}

function grid(degree: number, minutes: number, options: Partial<SynthesisOptions>): Promise<Measurement> {
  const nodes = globalGrid(minutes);
  return synthesis(degree, nodes, sampleIndices(nodes), options);
}

async function reading(): Promise<Measurement> {
  const path = gfcFile();
  const [seconds, { model }] = await timed(() =>
    readModel(Readable.toWeb(createReadStream(path, { highWaterMark: 2 ** 20 })) as ReadableStream),
  );
  return { seconds, samples: [model.c, model.s].map((values) => values.reduce((sum, value) => sum + value)) };
}

async function firstLayer(size: number): Promise<[Measurement, LayerSolver]> {
  const { cells, layers } = basin(size);
  const [seconds, [solver, { fields }]] = await timed(async () => {
    const fresh = new LayerSolver(await createEngine(), { cells, height: 0 });
    return [fresh, await fresh.solve(layers)] as const;
  });
  return [{ seconds, samples: sampleIndices({ ...cells, height: 0 }).map((index) => fields[0].values[index]) }, solver];
}

async function brushStrokes(size: number): Promise<Measurement> {
  const [, solver] = await firstLayer(size);
  let { floor, layers } = basin(size);
  const times: number[] = [];
  for (let stroke = 0; stroke < STROKES; stroke++) {
    floor = floor.map((level, cell) => {
      const distance = Math.hypot((cell % size) - 40 - 6 * stroke, Math.floor(cell / size) - 60 - 5 * stroke);
      return level - 200 * Math.max(0, 1 - distance / BRUSH_RADIUS);
    });
    layers = [{ ...layers[0], bottom: floor }];
    times.push((await timed(() => solver.solve(layers)))[0]);
  }
  return { seconds: median(times), samples: [] };
}

const FOUR_FUNCTIONALS = ["height_anomaly_ell", "gravity_anomaly_sa", "gravity_disturbance_sa", "second_r_derivative"];

const WORKLOADS = {
  sphere: () => grid(DEGREE, 5, { ellipsoid: "sphere" }),
  ellipsoid: (degree = DEGREE, minutes = 5) => grid(degree, minutes, {}),
  fourFunctionals: () => grid(DEGREE, 5, { functionals: FOUR_FUNCTIONALS }),
  points: () => synthesis(DEGREE, scatteredPoints(POINT_COUNT), [...new Array(COMPARED_POINTS).keys()], {}),
  reading,
  layer: async (size: number) => (await firstLayer(size))[0],
  stroke: brushStrokes,
  inversion: invertHogue,
  ...FORWARD_WORKLOADS,
} satisfies Record<string, (...values: number[]) => Promise<Measurement>>;

type WorkloadName = keyof typeof WORKLOADS;

/** The child's side of `measure`. */
export async function printWorkload([name, ...values]: readonly string[]): Promise<void> {
  const workload: (...values: number[]) => Promise<Measurement> = WORKLOADS[name as WorkloadName];
  const measurement = await workload(...values.map(Number));
  console.log(JSON.stringify({ ...measurement, peakBytes: 1024 * process.resourceUsage().maxRSS }));
}

export function measure(name: WorkloadName, ...values: number[]): Measurement {
  return JSON.parse(run(process.execPath, [process.argv[1], "--workload", name, ...values]));
}
