/** The field of the nodes, as point masses, and its transpose. */
import type { Engine } from "../../engine/engine.ts";
import { G, MGAL } from "../../geodesy/units.ts";
import { COMPONENT, COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import type { Task } from "../../numerics/task.ts";
import { coordinateOf, type Lattice } from "./lattice.ts";
import { filling } from "./motion.ts";
import { GRAVITY_COMPONENTS, type GravityComponent, type LevelSetProblem } from "./problem.ts";

export type Sites = Pick<LevelSetProblem, "stations" | "components">;

/** The axis of a component, and its sign along that axis, which points up. */
export function directionOf(component: GravityComponent): [axis: number, sign: number] {
  return [GRAVITY_COMPONENTS.indexOf(component), component === "g_z" ? -1 : 1];
}

export class NodeField {
  readonly #engine: Engine;
  readonly #lattice: Lattice;
  /** G times the mass of a full cell; mGal m². */
  readonly #strength: number;

  constructor(engine: Engine, lattice: Lattice, density: number) {
    this.#engine = engine;
    this.#lattice = lattice;
    this.#strength = (G * density * lattice.spacing ** 3) / MGAL;
  }

  /** The field of `levels`, in mGal. Given that of an earlier surface, only the nodes whose filling changed are summed. */
  async of(
    { stations, components }: Sites,
    levels: Float64Array,
    task: Task,
    earlier?: { readonly levels: Float64Array; readonly field: Float64Array },
  ): Promise<Float64Array> {
    const lattice = this.#lattice;
    const masses: number[] = [];
    const before = earlier?.levels;
    for (let node = 0; node < levels.length; node++) {
      if (before && before[node] === levels[node]) continue;
      const gain = filling(levels[node]) - (before ? filling(before[node]) : 0);
      if (gain === 0) continue;
      for (let axis = 0; axis < 3; axis++) masses.push(coordinateOf(lattice, node, axis));
      masses.push(gain);
    }
    const job = { masses: new Float64Array(masses), stations, verticalOnly: false, attractionOnly: true };
    const sums = await this.#engine.sumDirectly(job, task);
    const count = stations.x.length;
    const field = earlier?.field.slice() ?? new Float64Array(components.length * count);
    for (const [index, component] of components.entries()) {
      const [axis, sign] = directionOf(component);
      for (let station = 0; station < count; station++) {
        field[index * count + station] += sign * this.#strength * sums[COMPONENT_COUNT * station + COMPONENT.gx + axis];
      }
    }
    return field;
  }

  /** For each node, the sum over the data of a weight times its full cell's field: the potential of dipoles. */
  async transpose(
    { stations, components }: Sites,
    weights: Float64Array,
    nodes: readonly number[],
    task: Task,
  ): Promise<Float64Array> {
    const count = stations.x.length;
    const dipoles = new Float64Array(6 * count);
    for (const [axis, places] of [stations.x, stations.y, stations.z].entries()) {
      for (let station = 0; station < count; station++) dipoles[6 * station + axis] = places[station];
    }
    for (const [index, component] of components.entries()) {
      const [axis, sign] = directionOf(component);
      for (let station = 0; station < count; station++) {
        dipoles[6 * station + 3 + axis] = sign * this.#strength * weights[index * count + station];
      }
    }
    const [x, y, z] = [0, 1, 2].map((axis) => nodes.map((node) => coordinateOf(this.#lattice, node, axis)));
    const sums = await this.#engine.sumDirectly({ dipoles, stations: { x, y, z }, verticalOnly: false }, task);
    return new Float64Array(nodes.length).map((_, i) => sums[COMPONENT_COUNT * i + COMPONENT.v]);
  }
}
