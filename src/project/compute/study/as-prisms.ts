/** Layers, boxes and imports as one table of prisms. */
import { columnX, rowY } from "../../../data/grid.ts";
import { cellValue } from "../../../data/layer.ts";
import type { Vector } from "../../../data/magnetism.ts";
import type { ForwardSource, Prisms } from "../../../data/sources.ts";
import { InputError } from "../../../numerics/errors.ts";

/** Over one compaction depth, this many terms of the exponential's series leave under 3e-7. */
const SERIES_TERMS = 10;

export interface Block {
  /** West, east, south, north, bottom and top. */
  readonly bounds: readonly number[];
  /** A polynomial in the depth below `datum`, times the compaction. */
  readonly density: readonly number[];
  readonly datum: number;
  readonly compactionDepth?: number;
  readonly susceptibility: number;
  readonly remanence?: ArrayLike<number>;
}

type Of<Kind> = Extract<ForwardSource, { kind: Kind }>;

const BLOCKS: { [Kind in ForwardSource["kind"]]: (source: Of<Kind>) => Iterable<Block> } = {
  *layers({ cells, layers }): Iterable<Block> {
    for (const layer of layers) {
      for (let cell = 0; cell < cells.columns * cells.rows; cell++) {
        const [top, bottom, density, susceptibility] = [
          layer.top,
          layer.bottom,
          layer.density,
          layer.susceptibility ?? 0,
        ].map((values) => cellValue(values, cell));
        if (top === bottom || Number.isNaN(top + bottom + density + susceptibility)) continue;
        const [x, y, sign] = [
          columnX(cells, cell % cells.columns),
          rowY(cells, Math.floor(cell / cells.columns)),
          Math.sign(top - bottom),
        ];
        const [halfX, halfY] = [cells.stepX / 2, cells.stepY / 2];
        yield {
          bounds: [x - halfX, x + halfX, y - halfY, y + halfY, Math.min(top, bottom), Math.max(top, bottom)],
          density: [density, ...(layer.depthTerms ?? [])].map((term) => sign * term),
          ...{ datum: top, compactionDepth: layer.compactionDepth, susceptibility: sign * susceptibility },
          remanence: layer.remanence?.map((component) => sign * component),
        };
      }
    }
  },
  *body({ shape, density = 0, depthTerms = [], compactionDepth, susceptibility = 0, remanence }): Iterable<Block> {
    if (shape.kind !== "box" || typeof density === "string" || typeof susceptibility === "string") {
      throw new InputError(
        "only a box without a formula is a prism. Untick this body, or export a voxel model instead.",
      );
    }
    const { west, east, south, north, bottom, top } = shape;
    yield {
      bounds: [west, east, south, north, bottom, top],
      density: [density, ...depthTerms],
      datum: top,
      compactionDepth,
      susceptibility,
      remanence,
    };
  },
  *voxels({ mesh: { x, y, z }, density, susceptibility, remanence }): Iterable<Block> {
    const values = susceptibility ?? density ?? [];
    const [columns, rows] = [x.length - 1, y.length - 1];
    for (let cell = 0; cell < values.length; cell++) {
      if (!values[cell]) continue;
      const [i, j, k] = [cell % columns, Math.floor(cell / columns) % rows, Math.floor(cell / (columns * rows))];
      const bounds = [x[i], x[i + 1], y[j], y[j + 1], z[k], z[k + 1]];
      yield {
        bounds,
        density: [density?.[cell] ?? 0],
        datum: z[k + 1],
        susceptibility: susceptibility?.[cell] ?? 0,
        remanence,
      };
    }
  },
  *prisms({ bounds, density, depthTerms = [], compactionDepth, susceptibility, remanence }): Iterable<Block> {
    for (let prism = 0; prism < bounds.length / 6; prism++) {
      yield {
        bounds: [...bounds.subarray(6 * prism, 6 * prism + 6)],
        density: [density?.[prism] ?? 0, ...depthTerms.map((terms) => terms[prism])],
        ...{ datum: bounds[6 * prism + 5], compactionDepth, susceptibility: susceptibility?.[prism] ?? 0 },
        remanence: remanence?.subarray(3 * prism, 3 * prism + 3),
      };
    }
  },
};

export function blocksOf(source: ForwardSource): Iterable<Block> {
  return (BLOCKS[source.kind] as (source: ForwardSource) => Iterable<Block>)(source);
}

/** The block's density as a polynomial in the depth below a height. */
function densityBelow({ density, datum, compactionDepth }: Block, height: number): number[] {
  const [terms, depth] = [[...density], datum - height];
  for (let done = 0; done < terms.length; done++) {
    for (let k = terms.length - 2; k >= done; k--) terms[k] += depth * terms[k + 1];
  }
  if (!compactionDepth) return terms;
  const product = new Array<number>(terms.length + SERIES_TERMS - 1).fill(0);
  for (let k = 0, factor = Math.exp(-depth / compactionDepth); k < SERIES_TERMS; factor /= -++k * compactionDepth) {
    for (const [power, term] of terms.entries()) product[power + k] += factor * term;
  }
  return product;
}

/** A table has no column for compaction, so a compacting block becomes slices of polynomial density. */
export function asPrisms(blocks: readonly Block[], isMagnetic: boolean): Prisms {
  const slices = blocks.flatMap((block) => {
    const [west, east, south, north, bottom, top] = block.bounds;
    const count = Math.max(1, Math.ceil((top - bottom) / (block.compactionDepth ?? Infinity)));
    const level = (index: number): number => (index === count ? bottom : top - ((top - bottom) * index) / count);
    return Array.from({ length: count }, (_, index) => ({
      ...block,
      bounds: [west, east, south, north, level(index + 1), level(index)],
      density: densityBelow(block, level(index)),
    }));
  });
  const table = { kind: "prisms", bounds: Float64Array.from(slices.flatMap(({ bounds }) => bounds)) } as const;
  if (isMagnetic) {
    const none: Vector = [0, 0, 0];
    const remanence = slices.some((slice) => slice.remanence)
      ? Float64Array.from(slices.flatMap((slice) => Array.from(slice.remanence ?? none)))
      : undefined;
    return { ...table, susceptibility: Float64Array.from(slices, (slice) => slice.susceptibility), remanence };
  }
  const length = slices.reduce((most, { density }) => Math.max(most, density.length), 1);
  const [density, ...depthTerms] = Array.from({ length }, (_, power) =>
    Float64Array.from(slices, (slice) => slice.density[power] ?? 0),
  );
  return { ...table, density, depthTerms };
}
