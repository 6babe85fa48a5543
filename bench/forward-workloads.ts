/** Direct sums, and the methods that replace them. */
import { HOGUE_AMBIENT, hogueModel } from "../scripts/hogue.ts";
import { asPoints, pickStations, stationCount } from "../src/data/stations.ts";
import { voxelCount } from "../src/data/voxels.ts";
import {
  createEngine,
  type Engine,
  type FieldResult,
  type ForwardOptions,
  forwardSources,
  forwardSphere,
  type Stations,
} from "../src/index.ts";
import { basin, sampleIndices } from "./inputs.ts";
import { type Measurement, timed } from "./measurement.ts";

/** Stations of a sum that is scaled to more. Enough that its set-up hardly counts. */
export const SAMPLED_STATIONS = 72;
export const ZONE_TOLERANCE = 1e-4;

const HOGUE_SIZE = 12;

/** The field of one model. */
type Method = (engine: Engine, stations: Stations, options?: Partial<ForwardOptions>) => Promise<FieldResult>;

async function forward(
  method: Method,
  stations: Stations,
  indices: readonly number[],
  options?: Partial<ForwardOptions>,
): Promise<Measurement> {
  const [seconds, { fields }] = await timed(async () => method(await createEngine(), stations, options));
  return { seconds, samples: indices.map((index) => fields[0].values[index]) };
}

/** The direct sum at the compared stations, then at more. Only the time that those add is scaled, so no set-up is. */
async function scaledDirect(method: Method, stations: Stations, compared: readonly number[]): Promise<Measurement> {
  const total = stationCount(stations);
  const others = Array.from({ length: SAMPLED_STATIONS }, (_, i) => Math.floor(total * (((i + 0.5) * 0.618034) % 1)));
  const few = await forward(method, pickStations(stations, compared), [...compared.keys()], { method: "direct" });
  const more = await forward(method, pickStations(stations, [...compared, ...others]), [], { method: "direct" });
  return { seconds: ((more.seconds - few.seconds) * total) / SAMPLED_STATIONS, samples: few.samples };
}

type Runner = typeof scaledDirect;

function basinPrisms(size: number, tolerance: number, run: Runner = forward): Promise<Measurement> {
  const { cells, layers } = basin(size);
  const grid = { ...cells, height: 0 };
  const method: Method = (engine, stations, options) =>
    forwardSources(engine, [{ kind: "layers", cells, layers }], stations, { fields: ["g_z"], tolerance, ...options });
  return run(method, asPoints(grid), sampleIndices(grid));
}

function hogueVoxels(isMagnetic: number, run: Runner = forward): Promise<Measurement> {
  const { mesh, stations: grid } = hogueModel(HOGUE_SIZE);
  const values = new Float64Array(voxelCount(mesh)).map((_, cell) => 0.01 * (2 + Math.sin(0.7 * cell)));
  const voxels = { kind: "voxels", mesh, density: values, susceptibility: values } as const;
  const fields = [isMagnetic ? "total_field" : "g_z"];
  const method: Method = (engine, stations, options) =>
    forwardSources(engine, [voxels], stations, { fields, ambient: HOGUE_AMBIENT, ...options });
  return run(method, grid, sampleIndices(grid));
}

/** The size of Ouyang et al.'s (2022) model: a shell 100 km thick in ten layers of half-degree cells, from 10 km up. */
function ouyangShell(run: Runner = forward): Promise<Measurement> {
  const cells = { west: -179.75, south: -89.75, stepX: 0.5, stepY: 0.5, columns: 720, rows: 360 };
  const layers = Array.from({ length: 10 }, (_, level) => ({
    top: -10_000 * level,
    bottom: -10_000 * (level + 1),
    density: new Float64Array(720 * 360).map((_, cell) => 1000 + 300 * Math.sin(0.013 * cell + level)),
  }));
  const grid = { ...cells, height: 10_000 };
  const method: Method = (engine, stations, options) =>
    forwardSphere(engine, [{ kind: "layers", cells, layers }], stations, { fields: ["g_z"], ...options });
  return run(method, grid, sampleIndices(grid));
}

export const FORWARD_WORKLOADS = {
  prisms: (size: number) => basinPrisms(size, 0),
  zones: (size: number) => basinPrisms(size, ZONE_TOLERANCE),
  withoutZones: (size: number) => basinPrisms(size, 0, scaledDirect),
  voxels: (isMagnetic: number) => hogueVoxels(isMagnetic),
  voxelsDirectly: (isMagnetic: number) => hogueVoxels(isMagnetic, scaledDirect),
  tesseroids: () => ouyangShell(),
  tesseroidsDirectly: () => ouyangShell(scaledDirect),
};
