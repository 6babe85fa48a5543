/** A study's sources as the forward methods take them. Each holds only the properties that the field depends on. */
import type { GridNodes } from "../../../data/grid.ts";
import type { CellValues, Layer } from "../../../data/layer.ts";
import { type MagneticVector, toComponents, type Vector } from "../../../data/magnetism.ts";
import type { Body, ForwardSource, Layers, Prisms, Voxels } from "../../../data/sources.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { DataEntry } from "../../project.ts";
import type { BodySpec } from "../../study/bodies.ts";
import type { StudyFrame } from "../../study/frame.ts";
import type { ImportSpec } from "../../study/imports.ts";
import { entryOf } from "../../study/placing.ts";
import type { ResolvedLayer } from "../../study/resolve-layers.ts";
import type { Solid } from "../../study/results.ts";
import type { Session } from "../session.ts";
import { onGrid } from "./ambient.ts";

export interface PartContext {
  readonly session: Session;
  readonly frame: StudyFrame;
  /** The entries of the imports. */
  readonly solids: readonly DataEntry[];
  readonly isMagnetic: boolean;
  readonly continueEdges: boolean;
}

/** What is computed, and remembered, as one. */
export interface Part {
  readonly name: string;
  /** All that its sources depend on. */
  readonly key: unknown;
  sources(): ForwardSource[];
  /** Where it is made of layers on the cells. */
  readonly layers?: readonly Layer[];
}

/** How far edges are continued, in widths of the region. A slab as deep as the region is wide then lacks 0.1%. */
const FAR = 1000;

function remanenceOf(angles: MagneticVector | undefined, { frame }: PartContext): Vector | undefined {
  return angles?.intensity ? toComponents(onGrid(angles, frame)) : undefined;
}

function forwardLayer({ spec, top, bottom, density, susceptibility }: ResolvedLayer, context: PartContext): Layer {
  const { signed, depthTerms, compactionDepth } = spec;
  if (!context.isMagnetic) return { top, bottom, signed, density, depthTerms, compactionDepth };
  return { top, bottom, signed, density: 0, susceptibility, remanence: remanenceOf(spec.remanence, context) };
}

/** Eight stacks round the region, in which its edge and corner cells reach far outward. */
function surroundings(cells: GridNodes, layers: readonly Layer[]): Layers[] {
  const reach = FAR * Math.max(cells.columns * cells.stepX, cells.rows * cells.stepY);
  const stretches = (
    first: number,
    step: number,
    count: number,
  ): { first: number; step: number; cells: number[] }[] => [
    { first, step, cells: Array.from({ length: count }, (_, cell) => cell) },
    { first: first - (step + reach) / 2, step: reach, cells: [0] },
    { first: first + (count - 0.5) * step + reach / 2, step: reach, cells: [count - 1] },
  ];
  const stacks = stretches(cells.south, cells.stepY, cells.rows).flatMap((y) =>
    stretches(cells.west, cells.stepX, cells.columns).map((x) => ({ x, y })),
  );
  return stacks.slice(1).map(({ x, y }) => {
    const picked = y.cells.flatMap((row) => x.cells.map((column) => row * cells.columns + column));
    const pick = (values: CellValues): CellValues =>
      typeof values === "number" ? values : Float64Array.from(picked, (cell) => values[cell]);
    return {
      kind: "layers",
      cells: {
        west: x.first,
        south: y.first,
        stepX: x.step,
        stepY: y.step,
        columns: x.cells.length,
        rows: y.cells.length,
      },
      layers: layers.map((layer) => ({
        ...layer,
        ...{ top: pick(layer.top), bottom: pick(layer.bottom), density: pick(layer.density) },
        susceptibility: layer.susceptibility && pick(layer.susceptibility),
      })),
    };
  });
}

export function layersPart(resolved: readonly ResolvedLayer[], context: PartContext): Part {
  const {
    frame: { cells },
    continueEdges,
  } = context;
  const layers = resolved.map((layer) => forwardLayer(layer, context));
  return {
    name: resolved.map(({ spec }) => spec.name).join(", "),
    key: [cells, continueEdges, layers],
    layers,
    sources: () => [{ kind: "layers", cells, layers }, ...(continueEdges ? surroundings(cells, layers) : [])],
  };
}

function forwardBody(spec: BodySpec, context: PartContext): Body {
  const { shape, density, depthTerms, compactionDepth, susceptibility } = spec;
  if (!context.isMagnetic) return { kind: "body", shape, density, depthTerms, compactionDepth };
  return { kind: "body", shape, susceptibility, remanence: remanenceOf(spec.remanence, context) };
}

export function bodyPart(spec: BodySpec, context: PartContext): Part {
  const body = forwardBody(spec, context);
  return { name: spec.name, key: body, sources: () => [body] };
}

export function solidOfEntry(
  { session: { holdings }, solids }: Pick<PartContext, "session" | "solids">,
  id: string,
): Solid {
  const { kind, name } = entryOf(solids, id, ["voxels", "prisms"], "An imported model");
  if (kind === "prisms") return holdings.data(id, kind).prisms;
  const { mesh, values } = holdings.data(id, kind);
  if (!values) throw new InputError(`${name} is a mesh without values.`);
  return { kind, mesh, values };
}

/** Undefined if it has nothing that the field depends on. */
function forwardImport(spec: ImportSpec, context: PartContext): Prisms | Voxels | undefined {
  const solid = solidOfEntry(context, spec.data);
  const scaled = (values: Float64Array): Float64Array =>
    spec.scale === 1 ? values : values.map((value) => value * spec.scale);
  const remanence = context.isMagnetic ? remanenceOf(spec.remanence, context) : undefined;
  if (solid.kind === "voxels") {
    const isFelt = context.isMagnetic === (spec.property === "susceptibility") || remanence;
    return isFelt ? { kind: "voxels", mesh: solid.mesh, [spec.property]: scaled(solid.values), remanence } : undefined;
  }
  const { kind, bounds, density, depthTerms, compactionDepth, susceptibility } = solid;
  if (!context.isMagnetic)
    return density && { kind, bounds, density: scaled(density), depthTerms: depthTerms?.map(scaled), compactionDepth };
  const own = solid.remanence && scaled(solid.remanence);
  const total = remanence
    ? Float64Array.from({ length: bounds.length / 2 }, (_, i) => remanence[i % 3] + (own?.[i] ?? 0))
    : own;
  return (
    (susceptibility ?? total) && {
      kind,
      bounds,
      susceptibility: susceptibility && scaled(susceptibility),
      remanence: total,
    }
  );
}

export function importPart(spec: ImportSpec, context: PartContext): Part {
  const { name, data, property, scale } = spec;
  const sources = (): ForwardSource[] => [forwardImport(spec, context) ?? []].flat();
  return { name, key: [data, property, scale, remanenceOf(spec.remanence, context)], sources };
}
