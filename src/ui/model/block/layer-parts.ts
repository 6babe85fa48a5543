import { extent, range } from "d3";
import {
  type BufferGeometry,
  Float32BufferAttribute,
  Group,
  type Material,
  type Mesh,
  type Object3D,
} from "three/webgpu";
import type { GridNodes } from "../../../data/grid.ts";
import { type CellValues, cellValue } from "../../../data/layer.ts";
import type { Point, SceneLayer, Sheet } from "../maps/scene.ts";
import { geometryOf, litMesh, segments } from "./block-parts.ts";

/** Nodes a side of a surface; finer grids are thinned. */
const SURFACE_NODES = 160;
/** Brightness at a surface's lowest and highest point, which shows its shape from any side. */
const SHADES = { low: 0.62, high: 1.15 };
/** A flat top is mostly a lid over what matters. */
const OPACITY = { selected: 0.9, other: 0.65, lid: 0.15, wall: 0.3 };

function thinned(count: number): number[] {
  const kept = Math.min(count, SURFACE_NODES);
  return range(kept).map((index) => Math.round((index * (count - 1)) / (kept - 1)));
}

function vertex({ west, south, stepX, stepY, columns, rows }: GridNodes, heights: CellValues, [i, j]: Point): number[] {
  // The outer nodes move out to their cells' edges, where the layer ends.
  const stretched = (index: number, count: number): number =>
    index === 0 ? -0.5 : index + (index < count - 1 ? 0 : 0.5);
  return [
    west + stretched(i, columns) * stepX,
    south + stretched(j, rows) * stepY,
    cellValue(heights, j * columns + i),
  ];
}

/** Triangles between rows of vertices. A mesh is left open in gaps, and where all its corners are `isVoid`. */
function lattice(rows: readonly number[][][], origin: Point, isVoid: readonly boolean[] = []): BufferGeometry {
  const [vertices, width] = [rows.flat(), rows[0].length];
  const indices: number[] = [];
  for (let first = 0; first < vertices.length - width; first++) {
    const corners = [first, first + 1, first + width + 1, first, first + width + 1, first + width];
    const isOpen = corners.some((at) => Number.isNaN(vertices[at]?.[2])) || corners.every((at) => isVoid[at]);
    if ((first + 1) % width && !isOpen) indices.push(...corners);
  }
  return geometryOf(vertices.flat(), origin, indices);
}

/** @param opposite - the layer's other surface; nothing is drawn where the two meet */
export function surface(
  { nodes, values }: Sheet,
  colour: string,
  opacity: number,
  origin: Point,
  opposite?: CellValues,
): Mesh {
  const [columns, rows] = [thinned(nodes.columns), thinned(nodes.rows)];
  const cells = rows.flatMap((j) => columns.map((i) => j * nodes.columns + i));
  const heights = cells.map((cell) => cellValue(values, cell));
  const isVoid = opposite === undefined ? [] : cells.map((cell, at) => cellValue(opposite, cell) === heights[at]);
  const vertices = rows.map((j) => columns.map((i) => vertex(nodes, values, [i, j])));
  const [low = 0, high = 0] = extent(heights);
  const shades = heights.flatMap((height) => {
    const shade = high > low ? SHADES.low + ((SHADES.high - SHADES.low) * (height - low)) / (high - low) : 1;
    return [shade, shade, shade];
  });
  const geometry = lattice(vertices, origin, isVoid).setAttribute("color", new Float32BufferAttribute(shades, 3));
  const mesh = litMesh(geometry, colour, opacity);
  (mesh.material as Material).vertexColors = true;
  return mesh;
}

/** Its surfaces, and the walls between them along the region's edge. */
export function layerPart(layer: SceneLayer, nodes: GridNodes, isSelected: boolean, origin: Point): Object3D {
  const [across, up] = [thinned(nodes.columns), thinned(nodes.rows)];
  const rim: Point[] = [
    ...across.map((i): Point => [i, 0]),
    ...up.map((j): Point => [nodes.columns - 1, j]),
    ...across.toReversed().map((i): Point => [i, nodes.rows - 1]),
    ...up.toReversed().map((j): Point => [0, j]),
  ];
  const [top, bottom] = [layer.top, layer.bottom].map((heights) => rim.map((node) => vertex(nodes, heights, node)));
  const outline = [top, bottom].flatMap((ring) =>
    ring.slice(1).flatMap((end, index) => (Number.isNaN(end[2] + ring[index][2]) ? [] : [...ring[index], ...end])),
  );
  const face = (values: CellValues, opposite: CellValues | undefined, isLid: boolean): Mesh =>
    surface(
      { nodes, values },
      layer.colour,
      OPACITY[isLid ? "lid" : isSelected ? "selected" : "other"],
      origin,
      opposite,
    );
  const [isTopFlat, isBottomFlat] = [layer.top, layer.bottom].map(
    (values) => typeof values === "number" || values.every((value) => value === values[0]),
  );
  const faces = layer.isSigned
    ? [face(layer.bottom, undefined, false)]
    : [face(layer.bottom, layer.top, isBottomFlat && !isTopFlat), face(layer.top, layer.bottom, isTopFlat)];
  const walls = litMesh(lattice([top, bottom], origin), layer.colour, OPACITY.wall, true);
  return new Group().add(...faces, walls, segments(outline, layer.colour, origin));
}
