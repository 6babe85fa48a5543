/** Decides, before anything large is made, which cells go through FFTs and which into a stored matrix. */
import { sum } from "d3";
import { PART_BYTES } from "../../../engine/operator.ts";
import { rounded } from "../../../survey/figures.ts";
import { layOutBlock } from "./block-convolution.ts";
import { type Block, blockOf, type Geometry, splitAxis } from "./geometry.ts";
import { interpolatingLattices } from "./interpolation.ts";
import { chooseInterpolation } from "./interpolation-error.ts";
import { countNearCells } from "./near-cells.ts";
import { exactLattices, type Lattice } from "./sampling.ts";

/** The share of the smallest data error that interpolation may lose, for the worst model within the bounds. */
const ALLOWED_LOSS = 0.25;
/** A core with fewer columns is a chance pair of like cells. */
const SMALLEST_CORE = 9;
/** A byte of a convolution takes about as long as so many of a stored matrix. */
const CONVOLUTION_COST = 3;
/** Bytes. Beyond this, a lattice that is mostly gaps gives way to a stored matrix that is smaller. */
const ALWAYS_AFFORDABLE = 200e6;

export interface OperatorLayout {
  /** For people to read. */
  readonly description: string;
  readonly bytes: number;
  readonly lattices: readonly Lattice[];
  /** Each of these is convolved at each lattice. */
  readonly convolved: readonly Block[];
  readonly stored: readonly Block[];
  /** Cells this near a station are corrected to their exact field; m. */
  readonly reach?: number;
}

export interface Accuracy {
  /** In the field's unit. */
  readonly smallestError: number;
  /** The largest size that a cell's value may have. */
  readonly largestValue: number;
}

type Route = Pick<OperatorLayout, "description" | "lattices" | "reach">;

const storedBytes = ({ stations }: Geometry, blocks: readonly Block[]): number =>
  PART_BYTES.dense(
    stations.x.length,
    sum(blocks, ({ cells }) => cells.length),
  );

function convolvedBytes(geometry: Geometry, block: Block, { lattices, reach }: Omit<Route, "description">): number {
  const own = ({ nodes, entries }: Lattice): number =>
    PART_BYTES.convolution(layOutBlock(geometry, block, nodes)) + PART_BYTES.sparse(entries);
  return sum(lattices, own) + PART_BYTES.sparse(reach ? countNearCells(geometry, block, reach) : 0);
}

const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** The way to FFTs for the core, or as text why there is none. */
function findRoute(geometry: Geometry, core: Block, { smallestError, largestValue }: Accuracy): Route | string {
  const { stations, mesh } = geometry;
  const [x, y] = [splitAxis(mesh.x), splitAxis(mesh.y)];
  if (core.cells.length === 0 || core.x.indices.length * core.y.indices.length < SMALLEST_CORE) {
    return "the mesh has no core of like cells";
  }
  const stored = storedBytes(geometry, [core]);
  const exact = exactLattices(stations, x, y);
  const outputs = sum(exact ?? [], ({ nodes }) => nodes.columns * nodes.rows);
  const affordable = Math.max(stored, ALWAYS_AFFORDABLE);
  if (exact && outputs < affordable && convolvedBytes(geometry, core, { lattices: exact }) < affordable) {
    return { lattices: exact, description: `FFT, exact, on ${plural(exact.length, "lattice")} of stations` };
  }
  const tooFew = "for so few stations that is quicker than FFTs with interpolation";
  const pays = (route: Omit<Route, "description">): boolean =>
    route.lattices[0].nodes.columns * route.lattices[0].nodes.rows < stored &&
    CONVOLUTION_COST * convolvedBytes(geometry, core, route) < stored;
  if (!pays({ lattices: interpolatingLattices(stations, x, y, 1) })) return tooFew;
  const chosen = chooseInterpolation(geometry, [x, y], core.levels, (ALLOWED_LOSS * smallestError) / largestValue);
  if (!chosen) return "interpolating between FFTs would lose accuracy against the data's errors";
  const { levels, reach, error } = chosen;
  const near = countNearCells(geometry, core, reach) > 0 ? `, and exact cells within ${rounded(reach)} m` : "";
  const loss = rounded((100 * error * largestValue) / smallestError, 2);
  const route = {
    lattices: interpolatingLattices(stations, x, y, levels),
    reach,
    description: `FFT on ${plural(levels, "level")} with interpolation${near}, which loses at most about ${loss}% of the smallest error`,
  };
  return pays(route) ? route : tooFew;
}

/** @param accuracy - absent where a stored matrix is asked for */
export function chooseOperator(geometry: Geometry, accuracy?: Accuracy): OperatorLayout {
  const [x, y] = [splitAxis(geometry.mesh.x), splitAxis(geometry.mesh.y)];
  const core = blockOf(geometry, x.core, y.core);
  const padding = [
    blockOf(geometry, x.core, y.padding),
    blockOf(geometry, x.padding, y.core),
    blockOf(geometry, x.padding, y.padding),
  ].filter(({ cells }) => cells.length > 0);
  const route = accuracy ? findRoute(geometry, core, accuracy) : "it is asked for";
  if (typeof route === "string") {
    const stored = [core, ...padding];
    const description = `direct, as a stored matrix, since ${route}`;
    return { description, bytes: storedBytes(geometry, stored), lattices: [], convolved: [], stored };
  }
  const strips = padding.filter(
    (block) =>
      (block.x.isEven || block.y.isEven) && convolvedBytes(geometry, block, route) < storedBytes(geometry, [block]),
  );
  const [convolved, stored] = [[core, ...strips], padding.filter((block) => !strips.includes(block))];
  const rest = sum(stored, ({ cells }) => cells.length);
  return {
    ...{ ...route, convolved, stored },
    description: `${route.description}${rest > 0 ? `; direct for ${plural(rest, "cell")} of uneven padding` : ""}`,
    bytes: sum(convolved, (block) => convolvedBytes(geometry, block, route)) + storedBytes(geometry, stored),
  };
}
