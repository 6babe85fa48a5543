/** A direct sum in which each group of stations meets near prisms one by one, and far ones as boxes of point masses. */
import { type Points, pickStations } from "../../data/stations.ts";
import type { Engine } from "../../engine/engine.ts";
import { type PrismStack, type SumSettings, sourceCount, ZONE_STATIONS, type Zones } from "../../engine/jobs.ts";
import { COMPONENT_COUNT } from "../../numerics/rectangle-field.ts";
import { subtask, type Task } from "../../numerics/task.ts";
import { prismBox } from "../prism-contacts.ts";
import { type BoxNode, buildBoxTree, longestSide } from "./box-tree.ts";
import { cutTallPrisms } from "./cut-tall-prisms.ts";
import { ProxyMasses, SEPARATION } from "./proxy-masses.ts";
import { FLAT, type Space } from "./space.ts";

/** Below this, the boxes need so many points that little is gained. */
export const FINEST_ZONED_TOLERANCE = 1e-7;
/** Building the tree costs a prism as much as some tens of stations. */
const FEWEST_STATIONS = 100;
const FEWEST_PRISMS = 500;
const LEAF_PRISMS = 24;
/** A lone station is not worth a walk of the tree. */
const SMALLEST_GROUP = 4;

export function gainsFromZones(prisms: number, stations: number, tolerance: number): boolean {
  return tolerance >= FINEST_ZONED_TOLERANCE && prisms >= FEWEST_PRISMS && stations >= FEWEST_STATIONS;
}

/** Of a sum of prisms by the better of the two ways, in pairs of the plain one. */
export function costOfSum(prisms: number, stations: number, tolerance: number): number {
  const inZones = 20 * prisms + Math.min(prisms, 2000) * stations;
  return gainsFromZones(prisms, stations, tolerance) ? inZones : prisms * stations;
}

function reordered(values: Float64Array, order: Int32Array): Float64Array {
  const width = values.length / order.length;
  const moved = new Float64Array(values.length);
  for (let item = 0, to = 0; item < order.length; item++) {
    for (let from = width * order[item], k = 0; k < width; k++) moved[to++] = values[from + k];
  }
  return moved;
}

function leavesOf(node: BoxNode): BoxNode[] {
  return node.children.length ? node.children.flatMap(leavesOf) : [node];
}

/** The runs of one group after another. Runs that meet are joined. */
class RunList {
  readonly #starts = [0];
  readonly #runs: number[] = [];

  add(first: number, end: number): void {
    const last = this.#runs.length - 1;
    if (last > 2 * this.#starts[this.#starts.length - 1] && this.#runs[last] === first) this.#runs[last] = end;
    else this.#runs.push(first, end);
  }

  endGroup(): void {
    this.#starts.push(this.#runs.length / 2);
  }

  zones(stationStarts: Int32Array): Zones {
    return { stationStarts, runStarts: new Int32Array(this.#starts), runs: new Int32Array(this.#runs) };
  }
}

function groupStations({ x, y, z }: Points, leafSize: number): { groups: BoxNode[]; order: Int32Array } {
  const axes = [x, y, z];
  const boxes = new Float64Array(6 * x.length).map((_, i) => axes[(i % 6) >> 1][Math.floor(i / 6)]);
  const isGroup = (count: number, spread: number): boolean =>
    count <= SMALLEST_GROUP || (count <= ZONE_STATIONS && spread <= leafSize);
  const { root, order } = buildBoxTree(boxes, isGroup);
  return { groups: leavesOf(root), order };
}

/** @returns `COMPONENT_COUNT` values a station */
export async function sumInZones(
  engine: Engine,
  prisms: PrismStack,
  stations: Points,
  settings: SumSettings & { readonly tolerance: number },
  task: Task,
  space: Space = FLAT,
): Promise<Float64Array> {
  const given = cutTallPrisms(prisms);
  const boxes = new Float64Array(6 * sourceCount(given));
  const box = new Float64Array(6);
  for (let prism = 0; 6 * prism < boxes.length; prism++) boxes.set(prismBox(given, prism, box), 6 * prism);
  const { root, order } = buildBoxTree(boxes, (count) => count <= LEAF_PRISMS);
  const stack = {
    bounds: reordered(given.bounds, order),
    densities: reordered(given.densities, order),
    densityTerms: given.densityTerms,
    shifts: given.shifts && reordered(given.shifts, order),
  };
  const leafSizes = Float64Array.from(leavesOf(root), (leaf) => longestSide(leaf.box)).sort();
  const { groups, order: stationOrder } = groupStations(stations, leafSizes[leafSizes.length >> 1]);

  // The tensor's kernels, twice differentiated, are harder to interpolate.
  const proxies = new ProxyMasses(stack, -Math.log(settings.tolerance) + (settings.verticalOnly ? -1.5 : 0));
  const [near, far] = [new RunList(), new RunList()];
  const visit = (node: BoxNode, group: Float64Array): void => {
    if (space.squaredGap(node.box, group) < (SEPARATION * longestSide(node.box)) ** 2) {
      for (const child of node.children) visit(child, group);
      if (!node.children.length) near.add(node.first, node.end);
    } else if (node.end - node.first < LEAF_PRISMS / 3) near.add(node.first, node.end);
    else far.add(...proxies.runOf(node));
  };
  for (const group of groups) {
    visit(root, group.box);
    near.endGroup();
    far.endGroup();
  }

  const starts = Int32Array.from([0, ...groups.map(({ end }) => end)]);
  const ordered = pickStations(stations, stationOrder);
  const { sphereRadius } = space;
  const nearJob = { ...settings, ...stack, sphereRadius, stations: ordered, zones: near.zones(starts) };
  // The point masses are worked out while the engine starts on the prisms.
  const [ofPrisms, masses] = await Promise.all([
    engine.sumDirectly(nearJob, subtask(task, 0, 2)),
    Promise.resolve().then(() => proxies.masses()),
  ]);
  space.placeMasses(masses);
  // On a sphere the vertical is no fixed axis.
  const verticalOnly = settings.verticalOnly && !sphereRadius;
  const farJob = { masses, verticalOnly, stations: space.placeStations(ordered), zones: far.zones(starts) };
  const ofPoints = await engine.sumDirectly(farJob, subtask(task, 1, 2));
  space.turnComponents(ofPoints, ordered);
  const fields = new Float64Array(ofPrisms.length);
  for (let place = 0, from = 0; place < stationOrder.length; place++) {
    const to = COMPONENT_COUNT * stationOrder[place];
    for (let i = 0; i < COMPONENT_COUNT; i++, from++) fields[to + i] = ofPrisms[from] + ofPoints[from];
  }
  return fields;
}
