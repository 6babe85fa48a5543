/** The block view's meshes. Positions are metres from `origin`, as f32 cannot hold a UTM northing finely enough. */
import { range } from "d3";
import { float, instancedBufferAttribute, uv } from "three/tsl";
import {
  BoxGeometry,
  BufferGeometry,
  Color,
  DoubleSide,
  EdgesGeometry,
  Float32BufferAttribute,
  Group,
  InstancedBufferAttribute,
  InstancedMesh,
  LinearSRGBColorSpace,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  MeshLambertMaterial,
  type Object3D,
  PlaneGeometry,
  PointsNodeMaterial,
  Sprite,
} from "three/webgpu";
import type { GridNodes } from "../../../data/grid.ts";
import { type CellValues, cellValue } from "../../../data/layer.ts";
import { shapeMesh } from "../../../forward/bodies/shapes.ts";
import { type ColourScale, paletteIndex, type Range } from "../../colour/colour-scale.ts";
import type { Line, Point, SceneBody, SceneLayer, SceneStations } from "../maps/scene.ts";
import type { Cells } from "./voxel-cells.ts";

/** Nodes a side of a surface, and of a grid's stations; finer grids are thinned. */
const SURFACE_NODES = 160;
const GRID_STATIONS = 2500;
/** Degrees between two faces from which their edge is drawn. */
const CREASE = 25;

/** The renderer converts nothing, so colours stay in the screen's own space. */
const screenColour = (style: string): Color => new Color().setStyle(style, LinearSRGBColorSpace);

function geometryOf(positions: ArrayLike<number>, [x, y]: Point, indices?: ArrayLike<number>): BufferGeometry {
  const origin = [x, y, 0];
  const moved = Float32Array.from(positions, (value, index) => value - origin[index % 3] || 0);
  const geometry = new BufferGeometry().setAttribute("position", new Float32BufferAttribute(moved, 3));
  return indices ? geometry.setIndex(Array.from(indices)) : geometry;
}

function litMesh(geometry: BufferGeometry, colour: string, opacity: number, flatShading = false): Mesh {
  geometry.computeVertexNormals();
  const transparent = opacity < 1;
  const look = { color: screenColour(colour), opacity, transparent, depthWrite: !transparent, flatShading };
  return new Mesh(geometry, new MeshLambertMaterial({ ...look, side: DoubleSide, forceSinglePass: true }));
}

function linesOf(geometry: BufferGeometry, colour: Color): LineSegments {
  return new LineSegments(geometry, new LineBasicMaterial({ color: colour }));
}

/** @param ends - of each segment in turn */
export function segments(ends: readonly number[], colour: string, origin: Point): Object3D {
  return linesOf(geometryOf(ends, origin), screenColour(colour));
}

function coloursOf(values: ArrayLike<number>, scale: ColourScale, repeats = 1): Float32Array {
  const colours = new Float32Array(3 * repeats * values.length);
  for (let index = 0, at = 0; index < values.length; index++) {
    const first = 4 * paletteIndex(scale, values[index]);
    for (let part = 0; part < 3 * repeats; part++) colours[at++] = scale.palette[first + (part % 3)] / 255;
  }
  return colours;
}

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

/** Triangles between rows of vertices, leaving gaps open. */
function lattice(rows: readonly number[][][], origin: Point): BufferGeometry {
  const [vertices, width] = [rows.flat(), rows[0].length];
  const indices: number[] = [];
  for (let first = 0; first < vertices.length - width; first++) {
    const corners = [first, first + 1, first + width + 1, first, first + width + 1, first + width];
    if ((first + 1) % width && corners.every((corner) => !Number.isNaN(vertices[corner][2]))) indices.push(...corners);
  }
  return geometryOf(vertices.flat(), origin, indices);
}

export function surface(nodes: GridNodes, heights: CellValues, colour: string, opacity: number, origin: Point): Mesh {
  const columns = thinned(nodes.columns);
  const rows = thinned(nodes.rows).map((j) => columns.map((i) => vertex(nodes, heights, [i, j])));
  return litMesh(lattice(rows, origin), colour, opacity);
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
  const group = new Group().add(
    surface(nodes, layer.bottom, layer.colour, isSelected ? 0.92 : 0.6, origin),
    litMesh(lattice([top, bottom], origin), layer.colour, 0.25, true),
    segments(outline, layer.colour, origin),
  );
  const isFlat = typeof layer.top === "number";
  return layer.isSigned ? group : group.add(surface(nodes, layer.top, layer.colour, isFlat ? 0.12 : 0.5, origin));
}

export function bodyPart({ shape, colour }: SceneBody, isSelected: boolean, origin: Point): Object3D {
  const { positions, indices } = shapeMesh(shape);
  const solid = litMesh(geometryOf(positions, origin, indices), colour, 1, shape.kind !== "ellipsoid");
  const material = solid.material as MeshLambertMaterial;
  Object.assign(material, { polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1 });
  if (isSelected) material.emissive = screenColour(colour).multiplyScalar(0.25);
  const edges = new EdgesGeometry(solid.geometry, CREASE);
  const hasEdges = edges.attributes.position.count > 0;
  const group = new Group().add(solid);
  return hasEdges ? group.add(linesOf(edges, screenColour(colour).multiplyScalar(isSelected ? 0.15 : 0.55))) : group;
}

export function boxesPart({ bounds, values }: Cells, scale: ColourScale, origin: Point): Object3D {
  if (values.length === 0) return new Group();
  const boxes = new InstancedMesh(new BoxGeometry(), new MeshLambertMaterial({ flatShading: true }), values.length);
  const matrices = boxes.instanceMatrix.array;
  for (let box = 0; box < values.length; box++) {
    for (let axis = 0; axis < 3; axis++) {
      const [low, high] = [bounds[6 * box + 2 * axis], bounds[6 * box + 2 * axis + 1]];
      matrices[16 * box + 5 * axis] = high - low || 1e-6;
      matrices[16 * box + 12 + axis] = (low + high) / 2 - (axis < 2 ? origin[axis] : 0);
    }
  }
  boxes.instanceColor = new InstancedBufferAttribute(coloursOf(values, scale), 3);
  return boxes;
}

/** Unlit, so that its colours are those of the colour bar. */
export function slicePart({ bounds, values }: Cells, axis: number, scale: ColourScale, origin: Point): Object3D {
  if (values.length === 0) return new Group();
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const positions = new Float64Array(18 * values.length);
  for (let cell = 0, at = 0; cell < values.length; cell++) {
    // Bit 0 of a corner picks the end along u, and bit 1 that along v.
    for (const corner of [0, 1, 3, 0, 3, 2]) {
      positions[at + axis] = bounds[6 * cell + 2 * axis];
      positions[at + u] = bounds[6 * cell + 2 * u + (corner & 1)];
      positions[at + v] = bounds[6 * cell + 2 * v + (corner >> 1)];
      at += 3;
    }
  }
  const colours = new Float32BufferAttribute(coloursOf(values, scale, 6), 3);
  const material = new MeshBasicMaterial({ vertexColors: true, side: DoubleSide });
  return new Mesh(geometryOf(positions, origin).setAttribute("color", colours), material);
}

/** Round dots of one size on the screen. WebGPU's own points are a single pixel. */
export function stationPart(
  places: SceneStations,
  values: ArrayLike<number>,
  scale: ColourScale,
  origin: Point,
): Object3D {
  const { x, y, z, isGrid } = places;
  const columns = isGrid ? Math.max(1, Array.prototype.lastIndexOf.call(y, y[0]) + 1) : 1;
  const stride = isGrid ? Math.ceil(Math.sqrt(x.length / GRID_STATIONS)) : 1;
  const shown = range(x.length).filter(
    (i) => !Number.isNaN(values[i]) && (i % columns) % stride === 0 && Math.floor(i / columns) % stride === 0,
  );
  if (shown.length === 0) return new Group();
  const positions = new Float32Array(3 * shown.length);
  for (const [at, i] of shown.entries()) positions.set([x[i] - origin[0], y[i] - origin[1], z[i]], 3 * at);
  const colours = coloursOf(
    shown.map((i) => values[i]),
    scale,
  );
  const material = new PointsNodeMaterial({ sizeAttenuation: false });
  const fromCentre = uv().sub(0.5).length();
  material.positionNode = instancedBufferAttribute(new InstancedBufferAttribute(positions, 3));
  const colour = instancedBufferAttribute<"vec3">(new InstancedBufferAttribute(colours, 3), "vec3");
  // A darker rim keeps pale dots apart from a pale background.
  material.colorNode = shown.length > 5000 ? colour : colour.mul(fromCentre.smoothstep(0.25, 0.5).mul(-0.45).add(1));
  material.maskNode = fromCentre.lessThan(0.5);
  material.sizeNode = float(Math.min(8, Math.max(2, 220 / Math.sqrt(shown.length))));
  return Object.assign(new Sprite(material), {
    count: shown.length,
    frustumCulled: false,
    geometry: new PlaneGeometry(),
  });
}

export function sectionPart({ start, end }: Line, [low, high]: Range, colour: string, origin: Point): Object3D {
  const corners = [
    [...start, low],
    [...end, low],
    [...end, high],
    [...start, high],
  ];
  const look = { color: screenColour(colour), opacity: 0.08, transparent: true, depthWrite: false };
  const material = new MeshBasicMaterial({ ...look, side: DoubleSide, forceSinglePass: true });
  const outline = corners.flatMap((corner, index) => [...corner, ...corners[(index + 1) % 4]]);
  const sheet = new Mesh(geometryOf(corners.flat(), origin, [0, 1, 2, 0, 2, 3]), material);
  return new Group().add(sheet, segments(outline, colour, origin));
}
