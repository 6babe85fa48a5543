/** The block view's meshes. Positions are metres from `origin`, as f32 cannot hold a UTM northing finely enough. */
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
} from "three/webgpu";
import type { VoxelMesh } from "../../../data/voxels.ts";
import { shapeMesh } from "../../../forward/bodies/shapes.ts";
import { type ColourScale, paletteIndex, type Range } from "../../colour/colour-scale.ts";
import type { Line, Point, SceneBody } from "../maps/scene.ts";
import type { Cells } from "./voxel-cells.ts";

/** Degrees between two faces from which their edge is drawn. */
const CREASE = 25;
const SLICE_EDGE = "#6b7585";

/** The renderer converts nothing, so colours stay in the screen's own space. */
export const screenColour = (style: string): Color => new Color().setStyle(style, LinearSRGBColorSpace);

export function geometryOf(positions: ArrayLike<number>, [x, y]: Point, indices?: ArrayLike<number>): BufferGeometry {
  const origin = [x, y, 0];
  const moved = Float32Array.from(positions, (value, index) => value - origin[index % 3] || 0);
  const geometry = new BufferGeometry().setAttribute("position", new Float32BufferAttribute(moved, 3));
  return indices ? geometry.setIndex(Array.from(indices)) : geometry;
}

export function litMesh(geometry: BufferGeometry, colour: string, opacity: number, flatShading = false): Mesh {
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

export function coloursOf(values: ArrayLike<number>, scale: ColourScale, repeats = 1): Float32Array {
  const colours = new Float32Array(3 * repeats * values.length);
  for (let index = 0, at = 0; index < values.length; index++) {
    const first = 4 * paletteIndex(scale, values[index]);
    for (let part = 0; part < 3 * repeats; part++) colours[at++] = scale.palette[first + (part % 3)] / 255;
  }
  return colours;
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

/** The rectangle in which a slice meets its mesh's sides. */
export function sliceOutline({ x, y, z }: VoxelMesh, axis: number, at: number, origin: Point): Object3D {
  const ends = [x, y, z].map((edges) => [edges[0], edges[edges.length - 1]]);
  const corners = [0, 1, 1, 3, 3, 2, 2, 0].flatMap((corner) =>
    ends.map((end, along) => (along === axis ? at : end[along === (axis + 1) % 3 ? corner & 1 : corner >> 1])),
  );
  return segments(corners, SLICE_EDGE, origin);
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
