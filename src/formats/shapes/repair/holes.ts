import { counted, type Mending } from "./mending.ts";
import { distanceBetween, perimeterOf, triangleArea, triangulate } from "./polygon.ts";

/** Of the surface, with each hole counted as the disc of its perimeter. More would be a guess at the shape. */
const MOST_OPEN = 0.02;
/** Of its length: a hole as narrow as this is a crack, where a vertex lies on another face's edge. */
const CRACK = 1e-5;

/** Each runs the way that the faces which close it must. */
function findHoles(mesh: Mending): number[][] {
  const { edges, indices } = mesh;
  const onward = new Map<number, number[]>();
  for (const side of edges.irregular()) {
    const [sides, from, to] = [edges.sharing(side), edges.end(side), indices[side]];
    if (edges.balance(sides) === 0) continue;
    if (sides.length > 1) {
      mesh.refuse(
        `${sides.length} faces meet at the edge from ${mesh.place(from)} to ${mesh.place(to)}, and leave no clear inside. Remove the inner or stray faces.`,
      );
    }
    onward.set(from, [...(onward.get(from) ?? []), to]);
  }
  const holes: number[][] = [];
  for (const start of onward.keys()) {
    const [path, places] = [[start], new Map([[start, 0]])];
    for (let next = onward.get(start)?.pop(); next !== undefined; next = onward.get(next)?.pop()) {
      const earlier = places.get(next);
      if (earlier === undefined) {
        places.set(next, path.push(next) - 1);
        continue;
      }
      holes.push(path.slice(earlier));
      for (const vertex of path.splice(earlier + 1)) places.delete(vertex);
    }
  }
  return holes;
}

function isCrack(positions: Float64Array, hole: readonly number[]): boolean {
  const distances = hole.map((vertex) => distanceBetween(positions, hole[0], vertex));
  const length = distances.reduce((a, b) => Math.max(a, b));
  const farthest = hole[distances.indexOf(length)];
  return hole.every((vertex) => 2 * triangleArea(positions, hole[0], farthest, vertex) <= CRACK * length * length);
}

/** The faces must be wound alike. */
export function closeHoles(mesh: Mending): void {
  const { positions, indices } = mesh;
  const holes = findHoles(mesh)
    .map((loop) => ({ loop, area: isCrack(positions, loop) ? 0 : perimeterOf(positions, loop) ** 2 / (4 * Math.PI) }))
    .sort((a, b) => b.area - a.area);
  if (holes.length === 0) return;
  let surface = 0;
  for (let at = 0; at < indices.length; at += 3)
    surface += triangleArea(positions, indices[at], indices[at + 1], indices[at + 2]);
  const [{ loop }] = holes;
  const which = `${counted(holes.length, "hole")}${holes.length > 1 ? ", the largest" : ""} of ${loop.length} edges at ${mesh.place(loop[0])}`;
  if (holes.reduce((sum, { area }) => sum + area, 0) > MOST_OPEN * surface) {
    mesh.refuse(
      `the mesh is open: it has ${which}. Holes of more than ${100 * MOST_OPEN}% of the surface are not closed here. Check that the file is whole, or close them in a mesh editor.`,
    );
  }
  const added: number[] = [];
  for (const hole of holes) triangulate(positions, hole.loop, added);
  const all = new Uint32Array(indices.length + added.length);
  all.set(indices);
  all.set(added, indices.length);
  mesh.change(all, `The mesh was open. Closed ${which}.`);
}
