/** The blocks that are solved for: those of the region, and a margin that takes up the field of what lies around it. */
import { type GridNodes, NODE_TOLERANCE, type Region } from "../../data/grid.ts";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { InputError } from "../../numerics/errors.ts";

export interface BlockLayout {
  /** The centres of all blocks, in longitude and geodetic latitude. */
  readonly blocks: GridNodes;
  /** Those of the region. */
  readonly inner: GridNodes;
  /** Observations count within it. It ends halfway through the margin, so that each has blocks all round it. */
  readonly dataArea: Region;
}

export const blockCount = ({ columns, rows }: GridNodes): number => columns * rows;

export function outerEdges({ west, south, stepX, stepY, columns, rows }: GridNodes): Region {
  const tidy = (degrees: number): number => Number(degrees.toFixed(10));
  return {
    ...{ west: tidy(west - stepX / 2), east: tidy(west + (columns - 0.5) * stepX) },
    ...{ south: tidy(south - stepY / 2), north: tidy(south + (rows - 0.5) * stepY) },
  };
}

/** The same meridian, counted eastward from the area's western edge. */
export function eastOf({ west }: Region, longitude: number): number {
  return longitude - 360 * Math.floor((longitude - west) / 360);
}

export function isWithin(area: Region, longitude: number, latitude: number): boolean {
  return latitude >= area.south && latitude <= area.north && eastOf(area, longitude) <= area.east;
}

/**
 * A region that is no whole number of blocks grows to the east and north.
 *
 * @param region - outer edges; east may lie west of west, across the date line
 * @param size - degrees
 * @param margin - degrees of arc
 */
export function layOutBlocks(region: Region, size: number, margin: number): BlockLayout {
  const { west, south, north } = region;
  const width = region.east - west + (region.east < west ? 360 : 0);
  if (!(width > 0 && width <= 360 && north > south && south >= -90 && north <= 90)) {
    throw new InputError(
      `The region ${west}/${region.east}/${south}/${north} is no area of the globe. Give west/east/south/north in degrees.`,
    );
  }
  if (!(size > 0 && size <= 30)) throw new InputError(`The block size, ${size}°, must be above 0 and at most 30°.`);
  if (!(margin >= 0 && margin <= 180)) throw new InputError(`The margin, ${margin}°, must be from 0 to 180°.`);
  const covering = (span: number): number => Math.ceil(span / size - NODE_TOLERANCE);
  const fitting = (span: number): number => Math.floor(span / size + NODE_TOLERANCE);
  const columns = Math.min(covering(width), fitting(360));
  const rows = Math.min(covering(north - south), fitting(90 - south));
  if (rows < 1) throw new InputError(`A block of ${size}° at ${south}° would reach past the pole. Take smaller ones.`);
  const inner = { west: west + size / 2, south: south + size / 2, stepX: size, stepY: size, columns, rows };
  const edges = outerEdges(inner);

  const below = Math.min(covering(margin), fitting(90 + south));
  const above = Math.min(covering(margin), fitting(90 - edges.north));
  // The span of longitude of a cap round the corner nearest a pole. One that holds the pole takes all longitudes.
  const poleward = Math.max(-south, edges.north);
  const sine = Math.sin(margin * RADIANS_PER_DEGREE) / Math.cos(poleward * RADIANS_PER_DEGREE);
  const reach = margin > 0 && poleward + margin >= 90 ? 180 : Math.asin(sine) / RADIANS_PER_DEGREE;
  const spare = fitting(360) - columns;
  const beside = Math.min(spare, 2 * Math.max(covering(margin), Math.round(reach / size)));
  const left = Math.floor(beside / 2);
  const blocks = {
    ...{ ...inner, west: inner.west - left * size, south: inner.south - below * size },
    ...{ columns: columns + beside, rows: rows + below + above },
  };
  const outer = outerEdges(blocks);
  const edge = (side: keyof Region, isClosed: boolean): number =>
    isClosed ? outer[side] : (outer[side] + edges[side]) / 2;
  const isRing = beside === spare;
  const dataArea = {
    ...{ west: edge("west", isRing), east: edge("east", isRing) },
    ...{ south: edge("south", outer.south === -90), north: edge("north", outer.north === 90) },
  };
  return { blocks, inner, dataArea };
}

/** The values of the region's own blocks. */
export function withoutMargin({ blocks, inner }: BlockLayout, values: Float64Array): Float64Array {
  const left = Math.round((inner.west - blocks.west) / blocks.stepX);
  const below = Math.round((inner.south - blocks.south) / blocks.stepY);
  return Float64Array.from({ length: blockCount(inner) }, (_, block) => {
    const [column, row] = [block % inner.columns, Math.floor(block / inner.columns)];
    return values[(row + below) * blocks.columns + left + column];
  });
}

/** Each block's area on a sphere, over their mean. */
export function relativeAreas({ south, stepY, columns, rows }: GridNodes): Float64Array {
  const cosines = Array.from({ length: rows }, (_, row) => Math.cos((south + row * stepY) * RADIANS_PER_DEGREE));
  const mean = cosines.reduce((sum, cosine) => sum + cosine) / rows;
  return Float64Array.from({ length: columns * rows }, (_, block) => cosines[Math.floor(block / columns)] / mean);
}
