import type { Points } from "../../../data/stations.ts";
import type { Engine } from "../../../engine/engine.ts";
import { runPipelined } from "../../../engine/pipeline.ts";
import { isVertical, type Kernel } from "../../../forward/kernel.ts";
import { COMPONENT_COUNT } from "../../../numerics/rectangle-field.ts";
import type { Task } from "../../../numerics/task.ts";

/** Small results are freed soon. Large ones pile up before they are collected. */
const PAIRS_AT_ONCE = 32_768;

function repeat(values: ArrayLike<number>, times: number): Float64Array {
  const repeated = new Float64Array(values.length * times);
  for (let i = 0; i < times; i++) repeated.set(values, i * values.length);
  return repeated;
}

/**
 * The field of each prism on its own, indexed [prism][point]; in f64 on either engine.
 *
 * @param bounds - west, east, south, north, bottom and top of each
 */
export async function prismFields(
  engine: Engine,
  kernel: Kernel,
  bounds: Float64Array,
  points: Points,
  task: Task,
): Promise<Float64Array> {
  const [prisms, each] = [bounds.length / 6, points.x.length];
  const atOnce = Math.min(prisms, Math.ceil(PAIRS_AT_ONCE / each));
  const [x, y, z] = [points.x, points.y, points.z].map((values) => repeat(values, atOnce));
  const fields = new Float64Array(prisms * each);
  await runPipelined(prisms && Math.ceil(prisms / atOnce), task, async (batch) => {
    const first = batch * atOnce;
    const count = Math.min(atOnce, prisms - first);
    const pairs = count * each;
    // Each prism is a zone of its own, which meets its own copy of the points.
    const runStarts = new Int32Array(count + 1).map((_, zone) => zone);
    const runs = new Int32Array(2 * count).map((_, i) => (i + 1) >> 1);
    const components = await engine.exact.sumDirectly(
      {
        bounds: bounds.slice(6 * first, 6 * (first + count)),
        densities: new Float64Array(count).fill(1),
        densityTerms: 1,
        verticalOnly: isVertical(kernel),
        stations: { x: x.subarray(0, pairs), y: y.subarray(0, pairs), z: z.subarray(0, pairs) },
        zones: { stationStarts: runStarts.map((zone) => zone * each), runStarts, runs },
      },
      {},
    );
    const own = fields.subarray(first * each);
    kernel.forEach((weight, component) => {
      if (weight === 0) return;
      for (let pair = 0; pair < pairs; pair++) own[pair] += weight * components[COMPONENT_COUNT * pair + component];
    });
  });
  return fields;
}
