import type { LayeredBody, RadialLayer } from "../../../data/closed-shapes.ts";
import type { Engine } from "../../../engine/engine.ts";
import type { TabulatedLayer } from "../../../engine/jobs.ts";
import { RADIANS_PER_DEGREE } from "../../../geodesy/units.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { Tabulated } from "../../../numerics/sphere-table.ts";
import type { Task } from "../../../numerics/task.ts";
import { eachRing } from "./layer-integrals.ts";
import { tabulate } from "./tabulate.ts";

/** Higher powers cancel in the closed form along a ray. */
const MOST_TERMS = 11;
/** Of a layer's greatest thickness. Where it pinches out, interpolation may cross its surfaces by this much. */
const OVERSHOOT = 0.1;

const checked = new WeakMap<LayeredBody, TabulatedLayer[]>();

async function tabulateLayer(
  engine: Engine,
  layer: RadialLayer,
  name: string,
  unit: number,
  task: Task,
): Promise<TabulatedLayer> {
  if (!(layer.density?.length >= 1 && layer.density.length <= MOST_TERMS)) {
    throw new InputError(`The density of ${name} is a list of 1 to ${MOST_TERMS} terms.`);
  }
  const shrink = (table: Tabulated): Tabulated =>
    typeof table === "number" ? table / unit : { ...table, values: table.values.map((value) => value / unit) };
  const top = shrink(await tabulate(engine, layer.top, `The top of ${name}`, task));
  const bottom = shrink(await tabulate(engine, layer.bottom ?? 0, `The bottom of ${name}`, task));
  const density: Tabulated[] = [];
  for (const [n, term] of layer.density.entries()) {
    density.push(await tabulate(engine, term, `Density term ${n} of ${name}`, task));
  }
  return { top, bottom, density };
}

async function checkSurfaces(layer: TabulatedLayer, name: string, unit: number, task: Task): Promise<void> {
  const metres = (radius: number): string => `${Number((unit * radius).toPrecision(7))} m`;
  let [thickest, thinnest, crossing] = [0, 0, ""];
  await eachRing([{ ...layer, density: [] }], task, ({ sinLatitude, longitudes, values: [[top, bottom]] }) => {
    const place = (node: number): string => {
      const [longitude, latitude] = [longitudes[node], Math.asin(sinLatitude)].map(
        (angle) => angle / RADIANS_PER_DEGREE,
      );
      return `longitude ${longitude.toFixed(1)}, latitude ${latitude.toFixed(1)}`;
    };
    for (let node = 0; node < top.length; node++) {
      if (top[node] <= 0 || bottom[node] < 0) {
        throw new InputError(
          `A surface of ${name} has the radius ${metres(Math.min(top[node], bottom[node] || Infinity))} at ${place(node)}. If it holds heights, add the radius that they stand on.`,
        );
      }
      thickest = Math.max(thickest, top[node] - bottom[node]);
      if (top[node] - bottom[node] >= thinnest) continue;
      thinnest = top[node] - bottom[node];
      crossing = `at ${place(node)}: ${metres(bottom[node])} against ${metres(top[node])}`;
    }
  });
  if (-thinnest > OVERSHOOT * thickest) {
    throw new InputError(`The bottom of ${name} lies above its top ${crossing}. Check their order and units.`);
  }
}

/** The layers as tables, in units of the reference radius. */
export async function checkedLayers(engine: Engine, body: LayeredBody, task: Task): Promise<TabulatedLayer[]> {
  const known = checked.get(body);
  if (known) return known;
  const { referenceRadius } = body;
  if (!(referenceRadius > 0 && referenceRadius < Infinity)) {
    throw new InputError(`The reference radius is ${referenceRadius}, but must be a positive number.`);
  }
  if (!body.layers?.length) throw new InputError("A layered body needs at least one layer.");
  const layers: TabulatedLayer[] = [];
  for (const [index, layer] of body.layers.entries()) {
    const name = `layer ${index + 1}`;
    layers.push(await tabulateLayer(engine, layer, name, referenceRadius, task));
    await checkSurfaces(layers[index], name, referenceRadius, task);
  }
  checked.set(body, layers);
  return layers;
}
