/**
 * Seen from afar, the prisms in a box equal a few point masses on its Gauss nodes. Each takes the integral of the density
 * times its Lagrange polynomial, so the error is that of interpolating 1/r over the box, whatever the density.
 */
import type { PrismStack } from "../../engine/jobs.ts";
import { gaussLegendre } from "../../numerics/gauss-legendre.ts";
import { polynomialAt } from "../prism-contacts.ts";
import { type BoxNode, longestSide } from "./box-tree.ts";

/** A box stands in for its prisms from this many of its longest sides away. */
export const SEPARATION = 1.25;

export const MOST_AXIS_NODES = 12;

interface Proxy {
  /** Along each axis, m. */
  readonly places: readonly Float64Array[];
  /** Indexed [up][north][east], kg. */
  readonly masses: Float64Array;
}

/** The nodes along each axis for a relative error of e^(−accuracy), from the size of Bernstein's ellipse. */
export function nodeCounts(box: Float64Array, accuracy: number): number[] {
  const distance = SEPARATION * longestSide(box);
  return [0, 2, 4].map((low) =>
    Math.max(2, Math.ceil(accuracy / Math.asinh((2 * distance) / (box[low + 1] - box[low])))),
  );
}

const denominators: Float64Array[] = [];

/** Adds `size` times each Lagrange polynomial of a Gauss rule, at t. */
function addLagrange(count: number, t: number, size: number, sums: Float64Array, at = 0): void {
  const { nodes } = gaussLegendre(count);
  denominators[count] ??= nodes.map((own) => 1 / nodes.reduce((product, node) => product * (own - node || 1), 1));
  const scales = denominators[count];
  for (let i = 0, before = size; i < count; before *= t - nodes[i++]) {
    let value = before * scales[i];
    for (let j = i + 1; j < count; j++) value *= t - nodes[j];
    sums[at + i] += value;
  }
}

const [ALONG_X, ALONG_Y, ALONG_Z] = [0, 1, 2].map(() => new Float64Array(MOST_AXIS_NODES));

function integrateLagrange(
  count: number,
  box: Float64Array,
  low: number,
  from: number,
  to: number,
  sums: Float64Array,
): void {
  const { nodes, weights } = gaussLegendre((count + 1) >> 1);
  const perMetre = 1 / (box[low + 1] - box[low]);
  for (let i = 0; i < count; i++) sums[i] = 0;
  for (let i = 0; i < nodes.length; i++) {
    addLagrange(count, (from - box[low] + (to - from) * nodes[i]) * perMetre, (to - from) * weights[i], sums);
  }
}

function addOuterProduct([columns, rows, levels]: readonly number[], masses: Float64Array): void {
  for (let k = 0, at = 0; k < levels; k++) {
    for (let j = 0; j < rows; j++) {
      const factor = ALONG_Z[k] * ALONG_Y[j];
      for (let i = 0; i < columns; i++) masses[at++] += factor * ALONG_X[i];
    }
  }
}

function addPrism(stack: PrismStack, prism: number, box: Float64Array, counts: number[], masses: Float64Array): void {
  const { bounds, shifts, densityTerms } = stack;
  const at = 6 * prism;
  const [top, thickness] = [bounds[at + 5], bounds[at + 5] - bounds[at + 4]];
  const [westShift, eastShift] = shifts ? [shifts[2 * prism], shifts[2 * prism + 1]] : [0, 0];
  const isSheared = westShift !== 0 || eastShift !== 0;
  const { nodes, weights } = gaussLegendre((counts[2] + densityTerms + (isSheared ? counts[0] : 0)) >> 1);
  integrateLagrange(counts[1], box, 2, bounds[at + 2], bounds[at + 3], ALONG_Y);
  ALONG_Z.fill(0);
  for (let node = 0; node < nodes.length; node++) {
    const depth = nodes[node];
    const mass = thickness * weights[node] * polynomialAt(stack, prism, depth);
    addLagrange(counts[2], (top - box[4] - thickness * depth) / (box[5] - box[4]), mass, ALONG_Z);
    if (!isSheared && node + 1 < nodes.length) continue;
    integrateLagrange(counts[0], box, 0, bounds[at] + depth * westShift, bounds[at + 1] + depth * eastShift, ALONG_X);
    addOuterProduct(counts, masses);
    ALONG_Z.fill(0);
  }
}

/** Moves a smaller box's masses to the nodes of a larger, one axis at a time. Each pass turns the axes by one. */
function addChild(child: Proxy, box: Float64Array, counts: number[], masses: Float64Array): void {
  let values = child.masses;
  for (const [axis, places] of child.places.entries()) {
    const [count, others] = [counts[axis], values.length / places.length];
    const shares = new Float64Array(count * places.length);
    for (let i = 0; i < places.length; i++) {
      addLagrange(count, (places[i] - box[2 * axis]) / (box[2 * axis + 1] - box[2 * axis]), 1, shares, i * count);
    }
    const moved = axis === 2 ? masses : new Float64Array(count * others);
    for (let other = 0; other < others; other++) {
      for (let i = 0; i < places.length; i++) {
        const mass = values[other * places.length + i];
        for (let to = 0; to < count; to++) moved[to * others + other] += mass * shares[i * count + to];
      }
    }
    values = moved;
  }
}

/** The point masses of the boxes that are asked for. */
export class ProxyMasses {
  readonly #stack: PrismStack;
  readonly #accuracy: number;
  readonly #proxies = new Map<BoxNode, Proxy>();
  readonly #runs = new Map<BoxNode, readonly [first: number, end: number]>();
  #count = 0;

  /** @param stack - in the order of its tree */
  constructor(stack: PrismStack, accuracy: number) {
    this.#stack = stack;
    this.#accuracy = accuracy;
  }

  /** Where a box's points will stand among `masses`. */
  runOf(node: BoxNode): readonly [first: number, end: number] {
    let run = this.#runs.get(node);
    if (!run) {
      run = [this.#count, this.#count + nodeCounts(node.box, this.#accuracy).reduce((all, count) => all * count)];
      this.#count = run[1];
      this.#runs.set(node, run);
    }
    return run;
  }

  /** As `PointMasses` holds them. */
  masses(): Float64Array {
    const all = new Float64Array(4 * this.#count);
    for (const [node, [first]] of this.#runs) {
      const { places, masses } = this.#proxyOf(node);
      let point = 0;
      for (const up of places[2]) {
        for (const north of places[1]) {
          for (const east of places[0]) {
            const at = 4 * (first + point);
            all[at] = east;
            all[at + 1] = north;
            all[at + 2] = up;
            all[at + 3] = masses[point++];
          }
        }
      }
    }
    return all;
  }

  #proxyOf(node: BoxNode): Proxy {
    const known = this.#proxies.get(node);
    if (known) return known;
    const { box, first, end, children } = node;
    const counts = nodeCounts(box, this.#accuracy);
    const places = counts.map((count, axis) =>
      gaussLegendre(count).nodes.map((t) => box[2 * axis] + t * (box[2 * axis + 1] - box[2 * axis])),
    );
    const masses = new Float64Array(counts[0] * counts[1] * counts[2]);
    for (const child of children) addChild(this.#proxyOf(child), box, counts, masses);
    for (let prism = first; prism < end && !children.length; prism++) addPrism(this.#stack, prism, box, counts, masses);
    if (this.#runs.has(node)) this.#proxies.set(node, { places, masses });
    return { places, masses };
  }
}
