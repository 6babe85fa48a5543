/** Each kind of source, as scalar properties: one for gravity, and one for each direction of magnetisation. */
import { cellValue, type Layer } from "../data/layer.ts";
import type { Vector } from "../data/magnetism.ts";
import type { Body, ForwardSource, Layers, Prisms, Voxels } from "../data/sources.ts";
import { bodySums } from "./bodies/body-sums.ts";
import { PrismList } from "./depth-law.ts";
import { layerSums } from "./layer-sums.ts";
import { AXES } from "./magnetics.ts";
import { prismSums } from "./prism-sums.ts";
import type { PartSum } from "./sum-parts.ts";
import { voxelSums } from "./voxel-sums.ts";

export interface MagneticPart {
  /** A/m, where the property is 1. */
  readonly magnetisation: Vector;
  readonly sum: PartSum;
}

interface SourceKind<Source> {
  density(source: Source): PartSum | undefined;
  /** @param induced - gives the magnetisation of unit susceptibility, or throws if there is no ambient field */
  magnetism(source: Source, induced: () => Vector): MagneticPart[];
}

const isSet = (vector: Vector | undefined): vector is Vector => !!vector?.some(Boolean);

const magneticPart = (magnetisation: Vector, sum: PartSum): MagneticPart => ({ magnetisation, sum });

/** Uniform susceptibility and remanence share one sum. */
function combined(susceptibility: number, induced: () => Vector, [east, north, up]: Vector = [0, 0, 0]): Vector {
  const unit = susceptibility ? induced() : [0, 0, 0];
  return [east + susceptibility * unit[0], north + susceptibility * unit[1], up + susceptibility * unit[2]];
}

function sumOfPrisms({ bounds, density, depthTerms, compactionDepth }: Omit<Prisms, "kind">): PartSum {
  return (engine, request, task) => {
    const list = new PrismList(request.tolerance);
    for (let prism = 0; 6 * prism < bounds.length; prism++) {
      const terms = depthTerms?.map((values) => values[prism]);
      const law = { density: density?.[prism] ?? 0, depthTerms: terms, compactionDepth, datum: bounds[6 * prism + 5] };
      if (law.density || terms?.some(Boolean)) list.add(bounds.subarray(6 * prism, 6 * prism + 6), law);
    }
    return prismSums(engine, list.stack(), request, task);
  };
}

/** Vectors that are all parallel as one direction and their lengths along it; others by their components. */
function alongFewestAxes(vectors: Float64Array): [Vector, Float64Array][] {
  const along = ([east, north, up]: Vector): Float64Array =>
    new Float64Array(vectors.length / 3).map(
      (_, i) => east * vectors[3 * i] + north * vectors[3 * i + 1] + up * vectors[3 * i + 2],
    );
  const first = 3 * Math.floor(vectors.findIndex(Boolean) / 3);
  if (first < 0) return [];
  const length = Math.hypot(...vectors.subarray(first, first + 3));
  const direction: Vector = [vectors[first] / length, vectors[first + 1] / length, vectors[first + 2] / length];
  const lengths = along(direction);
  const isParallel = vectors.every((value, i) => {
    const own = lengths[Math.floor(i / 3)];
    return Math.abs(value - own * direction[i % 3]) <= 1e-14 * Math.abs(own);
  });
  return isParallel ? [[direction, lengths]] : AXES.map((axis) => [axis, along(axis)]);
}

const PRISMS: SourceKind<Prisms> = {
  density: (prisms) => (prisms.density || prisms.depthTerms ? sumOfPrisms(prisms) : undefined),
  magnetism({ bounds, susceptibility, remanence }, induced): MagneticPart[] {
    const unit = susceptibility?.some(Boolean) ? induced() : [0, 0, 0];
    const vectors = new Float64Array(bounds.length / 2).map(
      (_, i) => (remanence?.[i] ?? 0) + (susceptibility?.[Math.floor(i / 3)] ?? 0) * unit[i % 3],
    );
    return alongFewestAxes(vectors).map(([axis, density]) => magneticPart(axis, sumOfPrisms({ bounds, density })));
  },
};

const LAYERS: SourceKind<Layers> = {
  density: (stack) => (engine, request, task) => layerSums(engine, stack, request, task),
  magnetism({ cells, layers }, induced): MagneticPart[] {
    const sumOf =
      (chosen: Layer[]): PartSum =>
      (engine, request, task) =>
        layerSums(engine, { cells, layers: chosen }, request, task);
    const filled = ({ top, bottom, signed }: Layer, density: Layer["density"]): Layer => ({
      top,
      bottom,
      signed,
      density,
    });
    const susceptible = layers.flatMap((layer) => (layer.susceptibility ? filled(layer, layer.susceptibility) : []));
    const remanent = layers.flatMap((layer) => {
      if (!isSet(layer.remanence)) return [];
      const isRock = (cell: number): number => (Number.isNaN(cellValue(layer.susceptibility ?? 0, cell)) ? NaN : 1);
      const presence = new Float64Array(cells.columns * cells.rows).map((_, cell) => isRock(cell));
      return magneticPart(layer.remanence, sumOf([filled(layer, presence)]));
    });
    return susceptible.length ? [magneticPart(induced(), sumOf(susceptible)), ...remanent] : remanent;
  },
};

function sumOfVoxels({ mesh }: Voxels, values: Float64Array): PartSum {
  return (engine, request, task) => voxelSums(engine, mesh, values, request, task);
}

const VOXELS: SourceKind<Voxels> = {
  density: (voxels) => voxels.density && sumOfVoxels(voxels, voxels.density),
  magnetism(voxels, induced): MagneticPart[] {
    const { density, susceptibility, remanence } = voxels;
    const parts = susceptibility ? [magneticPart(induced(), sumOfVoxels(voxels, susceptibility))] : [];
    const presence = isSet(remanence) && (susceptibility ?? density)?.map((value) => (value ? 1 : 0));
    return presence ? [...parts, magneticPart(remanence, sumOfVoxels(voxels, presence))] : parts;
  },
};

function sumOfBody({ shape }: Body, property: Parameters<typeof bodySums>[2]): PartSum {
  return (engine, request, task) => bodySums(engine, shape, property, request, task);
}

const BODY: SourceKind<Body> = {
  density(body): PartSum | undefined {
    const { density, depthTerms, compactionDepth } = body;
    if (density === undefined && !depthTerms?.length) return undefined;
    return sumOfBody(body, { value: density ?? 0, depthTerms, compactionDepth });
  },
  magnetism(body, induced): MagneticPart[] {
    const { susceptibility = 0, remanence } = body;
    const isFormula = typeof susceptibility === "string";
    const uniform = combined(isFormula ? 0 : susceptibility, induced, remanence);
    return [
      ...(isFormula ? [magneticPart(induced(), sumOfBody(body, { value: susceptibility }))] : []),
      ...(isSet(uniform) ? [magneticPart(uniform, sumOfBody(body, { value: 1 }))] : []),
    ];
  },
};

const SOURCE_KINDS = { prisms: PRISMS, layers: LAYERS, voxels: VOXELS, body: BODY };

export function kindOf(source: ForwardSource): SourceKind<ForwardSource> {
  return SOURCE_KINDS[source.kind] as SourceKind<ForwardSource>;
}
