import { gaussLegendre } from "../../numerics/gauss-legendre.ts";
import { COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import type { Task } from "../../numerics/task.ts";
import type { PrismJob } from "../jobs.ts";
import { runPipelined } from "../pipeline.ts";
import { Commands } from "./commands.ts";
import type { GpuContext } from "./context.ts";

// As in shaders/prisms.wgsl.
const GROUP = 64;
const POSITION_WORDS = 8;
const FIELD_WORDS = 12;
const MOST_NODES = 7;

const OPERATIONS_PER_PAIR = 1500;
const STATIONS_PER_BATCH = 16384;
/** Sums are in f32 within a run, and between the runs of a tile; tiles add up in f64. */
const PRISMS_PER_RUN = 128;
const PRISMS_PER_TILE = 16384;

/** Heads, then tails, of `count` positions relative to an origin. */
function packPositions(
  count: number,
  origin: readonly number[],
  coordinate: (index: number, axis: number) => number,
): Float32Array<ArrayBuffer> {
  const words = new Float32Array(POSITION_WORDS * count);
  for (let index = 0; index < count; index++) {
    for (let axis = 0; axis < 3; axis++) {
      const value = coordinate(index, axis) - origin[axis];
      words[POSITION_WORDS * index + axis] = value;
      words[POSITION_WORDS * index + 4 + axis] = value - Math.fround(value);
    }
  }
  return words;
}

function packRules(mostNodes: number): Float32Array<ArrayBuffer> {
  const rules = Array.from({ length: mostNodes }, (_, index) => gaussLegendre(index + 1));
  return new Float32Array(rules.flatMap(({ nodes, weights }) => [...nodes].flatMap((node, i) => [node, weights[i]])));
}

export async function sumPrisms(context: GpuContext, job: PrismJob, task: Task): Promise<Float64Array> {
  const { bounds, densityTerms } = job;
  const axes = [job.stations.x, job.stations.y, job.stations.z];
  const [totalStations, totalPrisms] = [axes[0].length, bounds.length / 6];
  const origin = [bounds[0], bounds[2], bounds[4]];
  const rules = packRules(MOST_NODES + (densityTerms >> 1));
  const fields = new Float64Array(COMPONENT_COUNT * totalStations);

  const runTile = async (commands: Commands, firstStation: number, tileStart: number): Promise<void> => {
    const stationCount = Math.min(STATIONS_PER_BATCH, totalStations - firstStation);
    const tileSize = Math.min(PRISMS_PER_TILE, totalPrisms - tileStart);
    const sums = commands.buffer(4 * FIELD_WORDS * stationCount);
    const inputs = [
      packPositions(stationCount, origin, (station, axis) => axes[axis][firstStation + station]),
      packPositions(
        2 * tileSize,
        origin,
        (corner, axis) => bounds[6 * (tileStart + (corner >> 1)) + 2 * axis + (corner & 1)],
      ),
      new Float32Array(job.densities.subarray(tileStart * densityTerms, (tileStart + tileSize) * densityTerms)),
      rules,
    ].map((words) => commands.upload(words));
    commands.clear(sums);
    for (let firstPrism = 0, queued = 0; firstPrism < tileSize; firstPrism += PRISMS_PER_RUN) {
      const prismCount = Math.min(PRISMS_PER_RUN, tileSize - firstPrism);
      const params = { stationCount, firstPrism, prismCount, densityTerms, verticalOnly: Number(job.verticalOnly) };
      commands.dispatch("prisms", params, [...inputs, sums], [Math.ceil(stationCount / GROUP), 1]);
      queued += OPERATIONS_PER_PAIR * stationCount * prismCount;
      if (queued < context.tuning.sliceOperations) continue;
      queued = 0;
      await commands.finishSlice(task.signal);
    }
    await commands.read(sums, FIELD_WORDS * stationCount, (values) => {
      for (let station = 0; station < stationCount; station++) {
        const to = COMPONENT_COUNT * (firstStation + station);
        for (let i = 0; i < COMPONENT_COUNT; i++) fields[to + i] += values[FIELD_WORDS * station + i];
      }
    });
  };

  const tiles = Math.ceil(totalPrisms / PRISMS_PER_TILE);
  await runPipelined(tiles * Math.ceil(totalStations / STATIONS_PER_BATCH), task, (step) =>
    Commands.run(context, (commands) =>
      runTile(commands, STATIONS_PER_BATCH * Math.floor(step / tiles), PRISMS_PER_TILE * (step % tiles)),
    ),
  );
  return fields;
}
