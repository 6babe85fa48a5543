/** Refuses sources that are malformed, before any is computed. */
import type { Body, ForwardSource, Layers, Prisms, Voxels } from "../data/sources.ts";
import { voxelCount } from "../data/voxels.ts";
import { InputError } from "../numerics/errors.ts";
import { checkShape } from "./bodies/shapes.ts";
import { checkCompaction } from "./depth-law.ts";
import { inspectStack } from "./layer-columns.ts";

const SIDES = ["west", "east", "south", "north", "bottom", "top"];

export function checkValues(
  values: ArrayLike<number> | undefined,
  count: number,
  what: string,
  allowsGaps = false,
): void {
  if (values === undefined) return;
  if (values.length !== count) throw new InputError(`${what} needs ${count} values, but has ${values.length}.`);
  for (let i = 0; i < count; i++) {
    if (Number.isFinite(values[i]) || (allowsGaps && Number.isNaN(values[i]))) continue;
    throw new InputError(`${what} has ${values[i]} as its value ${i + 1}.`);
  }
}

function checkPrisms({ bounds, density, depthTerms = [], compactionDepth, susceptibility, remanence }: Prisms): void {
  const count = Math.ceil(bounds.length / 6);
  checkValues(bounds, 6 * count, "The prisms' list of bounds");
  for (let at = 0; at < bounds.length; at += 2) {
    if (bounds[at] <= bounds[at + 1]) continue;
    throw new InputError(
      `Prism ${Math.floor(at / 6) + 1} has its ${SIDES[at % 6]} (${bounds[at]} m) beyond its ${SIDES[(at % 6) + 1]} ` +
        `(${bounds[at + 1]} m).${at % 6 === 4 ? " Heights are positive up: give depths as negative numbers." : ""}`,
    );
  }
  for (const values of [density, ...depthTerms]) checkValues(values, count, "The prisms' density");
  checkValues(susceptibility, count, "The prisms' susceptibility");
  checkValues(remanence, 3 * count, "The prisms' remanence");
  checkCompaction(compactionDepth, "A set of prisms");
}

function checkLayers({ cells, layers }: Layers): void {
  inspectStack({ cells, layers });
  for (const { susceptibility, remanence } of layers) {
    if (typeof susceptibility === "number") checkValues([susceptibility], 1, "A layer's susceptibility");
    else checkValues(susceptibility, cells.columns * cells.rows, "A layer's susceptibility", true);
    checkValues(remanence, 3, "A layer's remanence");
  }
}

function checkVoxels({ mesh, density, susceptibility, remanence }: Voxels): void {
  for (const axis of ["x", "y", "z"] as const) {
    const edges = mesh[axis];
    if (edges.length < 2 || edges.some((edge, i) => !Number.isFinite(edge) || edge <= edges[i - 1])) {
      throw new InputError(`The mesh needs two or more ascending edges along ${axis}.`);
    }
  }
  checkValues(density, voxelCount(mesh), "The voxels' density", true);
  checkValues(susceptibility, voxelCount(mesh), "The voxels' susceptibility", true);
  checkValues(remanence, 3, "The voxels' remanence");
}

function checkBody({ shape, density, depthTerms = [], compactionDepth, susceptibility, remanence }: Body): void {
  checkShape(shape);
  if (typeof density === "number") checkValues([density, ...depthTerms], 1 + depthTerms.length, "A body's density");
  if (typeof susceptibility === "number") checkValues([susceptibility], 1, "A body's susceptibility");
  checkValues(remanence, 3, "A body's remanence");
  checkCompaction(compactionDepth, "A body");
}

const CHECKS = { prisms: checkPrisms, layers: checkLayers, voxels: checkVoxels, body: checkBody };

export function checkSource(source: ForwardSource): void {
  if (!Object.hasOwn(CHECKS, source.kind)) {
    throw new InputError(`A source's kind is one of ${Object.keys(CHECKS).join(", ")}, not "${source.kind}".`);
  }
  CHECKS[source.kind](source as never);
}

/** Of the numbers given; formulas are not searched. */
export function largestSusceptibility(source: ForwardSource): number {
  const given = source.kind === "layers" ? source.layers : [source];
  let largest = 0;
  for (const { susceptibility = 0 } of given) {
    if (typeof susceptibility === "string") continue;
    for (const value of typeof susceptibility === "number" ? [susceptibility] : susceptibility) {
      if (value > largest) largest = value;
    }
  }
  return largest;
}
