/** A study's sources as the forward methods take them. Each holds only the properties that the field depends on. */
import type { Layer } from "../../../data/layer.ts";
import { type MagneticVector, toComponents, type Vector } from "../../../data/magnetism.ts";
import type { Body, ForwardSource, Prisms, Voxels } from "../../../data/sources.ts";
import type { Tesseroids } from "../../../data/spherical-sources.ts";
import { InputError } from "../../../numerics/errors.ts";
import type { DataEntry } from "../../entry-types.ts";
import type { BodySpec } from "../../study/bodies.ts";
import type { StudyFrame } from "../../study/frame.ts";
import type { ImportSpec } from "../../study/imports.ts";
import { entryOf } from "../../study/placing.ts";
import type { ResolvedLayer } from "../../study/resolve-layers.ts";
import type { Solid } from "../../study/results.ts";
import { tesseroidsInPlane } from "../../study/spherical-data.ts";
import { editedValues } from "../../study/voxel-edits.ts";
import type { Session } from "../session.ts";
import { onGrid } from "./ambient.ts";
import { surroundings } from "./surroundings.ts";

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
  /** In the plane. */
  sources(): ForwardSource[];
  /** Where it is made of layers on the cells. */
  readonly layers?: readonly Layer[];
}

/** Of each part's peak. It lets far prisms be summed in zones, and lies well under any survey's errors. */
export const TOLERANCE = 1e-4;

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

export function layersPart(resolved: readonly ResolvedLayer[], context: PartContext): Part {
  const {
    frame: { cells },
    continueEdges,
  } = context;
  const layers = resolved.map((layer) => forwardLayer(layer, context));
  const far = FAR * Math.max(cells.columns * cells.stepX, cells.rows * cells.stepY);
  const reach = { west: far, east: far, south: far, north: far };
  return {
    name: [...new Set(resolved.map(({ spec }) => spec.name))].join(", "),
    key: [cells, continueEdges, layers],
    layers,
    sources: () => [{ kind: "layers", cells, layers }, ...(continueEdges ? surroundings(cells, layers, reach) : [])],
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

export function heldSolid(
  { session: { holdings }, solids }: Pick<PartContext, "session" | "solids">,
  id: string,
): Solid | Tesseroids {
  const { kind, name } = entryOf(solids, id, ["voxels", "prisms", "tesseroids"], "An imported model");
  if (kind === "tesseroids") return holdings.data(id, kind).tesseroids;
  if (kind === "prisms") return holdings.data(id, kind).prisms;
  const { mesh, values } = holdings.data(id, kind);
  if (!values) throw new InputError(`${name} is a mesh without values.`);
  return { kind, mesh, values };
}

const inPlane = new WeakMap<StudyFrame, WeakMap<Tesseroids, Prisms>>();

export function solidOfEntry(context: PartContext, id: string): Solid {
  const [solid, { frame }] = [heldSolid(context, id), context];
  if (solid.kind !== "tesseroids") return solid;
  if (frame.geometry.frame !== "geographic") throw new InputError("Tesseroids need a study in degrees.");
  const known = inPlane.get(frame) ?? new WeakMap();
  if (!known.has(solid)) inPlane.set(frame, known.set(solid, tesseroidsInPlane(solid, frame)));
  return known.get(solid) as Prisms;
}

/** Undefined if it has nothing that the field depends on. */
function forwardImport(spec: ImportSpec, context: PartContext): Prisms | Voxels | undefined {
  const solid = solidOfEntry(context, spec.data);
  const scaled = (values: Float64Array): Float64Array =>
    spec.scale === 1 ? values : values.map((value) => value * spec.scale);
  const remanence = context.isMagnetic ? remanenceOf(spec.remanence, context) : undefined;
  if (solid.kind === "voxels") {
    const isFelt = context.isMagnetic === (spec.property === "susceptibility") || remanence;
    if (!isFelt) return undefined;
    return { kind: "voxels", mesh: solid.mesh, [spec.property]: editedValues(spec, solid.values), remanence };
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
  const { name, data, property, scale, cutOff, painted } = spec;
  const sources = (): ForwardSource[] => [forwardImport(spec, context) ?? []].flat();
  return {
    name,
    key: [data, property, scale, cutOff, painted, remanenceOf(spec.remanence, context), context.frame.geometry.region],
    sources,
  };
}
