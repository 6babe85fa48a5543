import { COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import type { Task } from "../../numerics/task.ts";
import { oneZone, sliceZones, sourcesMet, splitByCost } from "../direct-sum.ts";
import { type DirectJob, type RadialMass, sourceCount, ZONE_STATIONS, type Zones } from "../jobs.ts";
import { runPipelined } from "../pipeline.ts";
import { Commands } from "./commands.ts";
import type { GpuContext } from "./context.ts";
import { deviceFaces, devicePoints, devicePrisms, packPositions } from "./direct-sources.ts";

/** Of `Components` in shaders/lib/rectangle.wgsl. */
const FIELD_WORDS = 12;
const GROUPS_PER_BATCH = 512;
const TILE_BYTES = 32 * 2 ** 20;
/** Where every station meets every source, sums are in f32 within a tile this long; tiles add up in f64. */
const UNZONED_TILE = 16384;
const SHORTEST_WINDOW = 128;

/** As shaders/lib/positions.wgsl describes. */
function packZones({ stationStarts, runStarts, runs }: Zones): Float32Array<ArrayBuffer> {
  const groups = stationStarts.length - 1;
  const words = new Uint32Array(4 * groups + runs.length);
  for (let group = 0; group < groups; group++) {
    const [firstRun, endRun] = [2 * groups + runStarts[group], 2 * groups + runStarts[group + 1]];
    words.set([stationStarts[group], stationStarts[group + 1], firstRun, endRun], 4 * group);
  }
  words.set(runs, 4 * groups);
  return new Float32Array(words.buffer);
}

interface Slice {
  readonly firstGroup: number;
  readonly groups: number;
  readonly firstSource: number;
  readonly endSource: number;
}

/** Dispatches of about `pairs` each: by windows of the sources where all meet all, and otherwise by groups. */
function slicesOf(zones: Zones, isZoned: boolean, firstSource: number, endSource: number, pairs: number): Slice[] {
  const groups = zones.stationStarts.length - 1;
  if (isZoned) {
    const starts = splitByCost(sourcesMet(zones), pairs / ZONE_STATIONS);
    return starts
      .slice(1)
      .map((end, i) => ({ firstGroup: starts[i], groups: end - starts[i], firstSource, endSource }));
  }
  const width = Math.max(SHORTEST_WINDOW, Math.floor(pairs / zones.stationStarts[groups]));
  return Array.from({ length: Math.ceil((endSource - firstSource) / width) }, (_, i) => {
    const first = firstSource + i * width;
    return { firstGroup: 0, groups, firstSource: first, endSource: Math.min(endSource, first + width) };
  });
}

export async function sumDirectly(
  context: GpuContext,
  job: Exclude<DirectJob, RadialMass>,
  task: Task,
): Promise<Float64Array> {
  const axes = [job.stations.x, job.stations.y, job.stations.z];
  const total = sourceCount(job);
  const arePoints = "masses" in job || "dipoles" in job;
  const sources = arePoints ? devicePoints(job) : "faces" in job ? deviceFaces(job) : devicePrisms(job);
  const zones = job.zones ?? oneZone(axes[0].length, total, ZONE_STATIONS);
  const groupCount = zones.stationStarts.length - 1;
  const largestTile = Math.floor(Math.min(TILE_BYTES, context.bindingBytes) / sources.bytesEach);
  const tileSize = job.zones ? largestTile : Math.min(largestTile, UNZONED_TILE);
  const pairsPerSlice = context.tuning.sliceOperations / sources.operationsPerPair;
  const fields = new Float64Array(COMPONENT_COUNT * axes[0].length);

  const runBatch = async (commands: Commands, batch: number, tileStart: number, tile: GPUBuffer[]): Promise<void> => {
    const own = sliceZones(zones, batch * GROUPS_PER_BATCH, Math.min(groupCount, (batch + 1) * GROUPS_PER_BATCH));
    const [first, count] = [zones.stationStarts[batch * GROUPS_PER_BATCH], own.stationStarts.at(-1) as number];
    const stations = packPositions(count, sources.origin, (station, axis) => axes[axis][first + station]);
    const sums = commands.buffer(4 * FIELD_WORDS * count);
    const buffers = [commands.upload(stations), commands.upload(packZones(own)), sums, ...tile];
    commands.clear(sums);
    const slices = slicesOf(own, !!job.zones, tileStart, Math.min(total, tileStart + tileSize), pairsPerSlice);
    for (const [index, { firstGroup, groups, firstSource, endSource }] of slices.entries()) {
      if (index > 0) await commands.finishSlice(task.signal);
      const params = { firstGroup, tileStart, firstSource, endSource, verticalOnly: Number(job.verticalOnly) };
      commands.dispatch(sources.shader, { ...params, ...sources.params }, buffers, [groups, 1]);
    }
    await commands.read(sums, FIELD_WORDS * count, (values) => {
      for (let station = 0; station < count; station++) {
        const to = COMPONENT_COUNT * (first + station);
        for (let i = 0; i < COMPONENT_COUNT; i++) fields[to + i] += values[FIELD_WORDS * station + i];
      }
    });
  };

  const tiles = Math.ceil(total / tileSize);
  await runPipelined(tiles, task, (index) =>
    Commands.run(context, (holder) => {
      const tileStart = index * tileSize;
      const tile = sources.pack(tileStart, Math.min(total, tileStart + tileSize)).map((words) => holder.upload(words));
      return runPipelined(
        Math.ceil(groupCount / GROUPS_PER_BATCH),
        tiles > 1 ? { signal: task.signal } : task,
        (batch) => Commands.run(context, (commands) => runBatch(commands, batch, tileStart, tile)),
      );
    }),
  );
  return fields;
}
