/** Direct sums, and the methods that replace them. */
import { hogueModel } from "../scripts/hogue.ts";
import { asPoints, pickStations, stationCount } from "../src/data/stations.ts";
import { voxelCount } from "../src/data/voxels.ts";
import { createEngine, type ForwardOptions, type ForwardSource, forwardSources, type Stations } from "../src/index.ts";
import { basin, sampleIndices } from "./inputs.ts";
import { type Measurement, timed } from "./measurement.ts";

/** Stations of a sum that is scaled to more. Enough that its set-up hardly counts. */
export const SAMPLED_STATIONS = 240;
export const ZONE_TOLERANCE = 1e-4;

const HOGUE_SIZE = 12;
const AMBIENT = { intensity: 50_000, inclination: 60, declination: 10 };

async function forward(
  source: ForwardSource,
  stations: Stations,
  indices: readonly number[],
  options: ForwardOptions,
): Promise<Measurement> {
  const [seconds, { fields }] = await timed(async () =>
    forwardSources(await createEngine(), [source], stations, options),
  );
  return { seconds, samples: indices.map((index) => fields[0].values[index]) };
}

/** The direct sum at some stations, which begin with the compared ones. Only the time beyond its set-up is scaled. */
async function scaledDirect(
  source: ForwardSource,
  stations: Stations,
  compared: readonly number[],
  options: ForwardOptions,
): Promise<Measurement> {
  const total = stationCount(stations);
  const others = Array.from({ length: SAMPLED_STATIONS }, (_, i) => Math.floor(total * (((i + 0.5) * 0.618034) % 1)));
  const direct = { ...options, method: "direct" as const, tolerance: 0 };
  const few = await forward(source, pickStations(stations, compared), [...compared.keys()], direct);
  const more = await forward(source, pickStations(stations, [...compared, ...others]), [], direct);
  return { seconds: ((more.seconds - few.seconds) * total) / SAMPLED_STATIONS, samples: few.samples };
}

function basinPrisms(size: number, options: Partial<ForwardOptions>, run = forward): Promise<Measurement> {
  const { cells, layers } = basin(size);
  const grid = { ...cells, height: 0 };
  return run({ kind: "layers", cells, layers }, asPoints(grid), sampleIndices(grid), { fields: ["g_z"], ...options });
}

function hogueVoxels(isMagnetic: number, run = forward): Promise<Measurement> {
  const { mesh, stations } = hogueModel(HOGUE_SIZE);
  const values = new Float64Array(voxelCount(mesh)).map((_, cell) => 0.01 * (2 + Math.sin(0.7 * cell)));
  const source: ForwardSource = { kind: "voxels", mesh, density: values, susceptibility: values };
  return run(source, stations, sampleIndices(stations), {
    fields: [isMagnetic ? "total_field" : "g_z"],
    ambient: AMBIENT,
  });
}

export const FORWARD_WORKLOADS = {
  prisms: (size: number) => basinPrisms(size, {}),
  zones: (size: number) => basinPrisms(size, { tolerance: ZONE_TOLERANCE }),
  withoutZones: (size: number) => basinPrisms(size, {}, scaledDirect),
  voxels: (isMagnetic: number) => hogueVoxels(isMagnetic),
  voxelsDirectly: (isMagnetic: number) => hogueVoxels(isMagnetic, scaledDirect),
};
