/** Values at a height of its own for each station. On a grid they are interpolated between a few level grids. */
import { isLevelGrid, pickStations, type Stations } from "../data/stations.ts";
import { subtask, type Task } from "../numerics/task.ts";

export type Sampler = (stations: Stations, task: Task) => Promise<Float64Array[]>;

/** A degree decays like exp(−n·h/R); Chebyshev interpolation at `count` levels misses that by 2(decay/4)^count/count!. */
function levelCount(decay: number, tolerance: number): number {
  let count = 1;
  for (let error = decay / 2; error > tolerance; error *= decay / (4 * count)) count++;
  return count;
}

/** @param decayPerMetre - of the highest degree */
export async function sampleDraped(
  sample: Sampler,
  stations: Stations,
  heights: Float64Array,
  { decayPerMetre, tolerance }: { decayPerMetre: number; tolerance: number },
  task: Task,
): Promise<Float64Array[]> {
  if (!isLevelGrid(stations)) return sample({ ...stations, z: heights }, task);
  const lowest = heights.reduce((least, height) => Math.min(least, height));
  const span = heights.reduce((most, height) => Math.max(most, height)) - lowest;
  const count = levelCount(decayPerMetre * span, tolerance);
  if (count >= stations.columns)
    return sample(
      {
        ...pickStations(
          stations,
          heights.map((_, i) => i),
        ),
        z: heights,
      },
      task,
    );

  const levels = Array.from(
    { length: count },
    (_, k) => lowest + (span * (1 + Math.cos((Math.PI * (k + 0.5)) / count))) / 2,
  );
  let results: Float64Array[] | undefined;
  for (const [k, level] of levels.entries()) {
    const values = await sample({ ...stations, height: level }, subtask(task, k, count));
    results ??= values.map(() => new Float64Array(heights.length));
    const others = Float64Array.from(levels.toSpliced(k, 1));
    const norm = others.reduce((product, other) => product / (level - other), 1);
    for (let i = 0; i < heights.length; i++) {
      let lagrange = norm;
      for (let other = 0; other < others.length; other++) lagrange *= heights[i] - others[other];
      for (let part = 0; part < values.length; part++) results[part][i] += lagrange * values[part][i];
    }
  }
  return results as Float64Array[];
}
