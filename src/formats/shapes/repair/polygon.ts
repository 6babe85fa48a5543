/** Loops of vertices in space, which need be neither flat nor convex. */

export function distanceBetween(positions: Float64Array, a: number, b: number): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) squared += (positions[3 * a + axis] - positions[3 * b + axis]) ** 2;
  return Math.sqrt(squared);
}

export function perimeterOf(positions: Float64Array, loop: readonly number[]): number {
  return loop.reduce((sum, vertex, i) => sum + distanceBetween(positions, vertex, loop[(i + 1) % loop.length]), 0);
}

/** Twice the signed area of a triangle, as seen along an axis. */
function turn(positions: Float64Array, axis: number, a: number, b: number, c: number): number {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const along = (to: number, own: number): number => positions[3 * to + own] - positions[3 * a + own];
  return along(b, u) * along(c, v) - along(b, v) * along(c, u);
}

export function triangleArea(positions: Float64Array, a: number, b: number, c: number): number {
  return Math.hypot(turn(positions, 0, a, b, c), turn(positions, 1, a, b, c), turn(positions, 2, a, b, c)) / 2;
}

/** Adds a loop's triangles to `indices`, by cutting off ears. A convex loop becomes the fan about its first vertex. */
export function triangulate(positions: Float64Array, loop: readonly number[], indices: number[]): void {
  const rest = [...loop];
  if (rest.length > 3) {
    const areas = [0, 1, 2].map((axis) =>
      loop.reduce((sum, vertex, i) => sum + turn(positions, axis, loop[0], vertex, loop[(i + 1) % loop.length]), 0),
    );
    const axis = areas.map(Math.abs).indexOf(Math.max(...areas.map(Math.abs)));
    const left = (a: number, b: number, c: number): number => Math.sign(areas[axis]) * turn(positions, axis, a, b, c);
    const blockers = loop.filter(
      (vertex, i) => left(loop.at(i - 1) as number, vertex, loop[(i + 1) % loop.length]) <= 0,
    );
    const isEar = (a: number, i: number): boolean => {
      const [b, c] = [rest[(i + 1) % rest.length], rest[(i + 2) % rest.length]];
      const isWithin = (p: number): boolean =>
        p !== a && p !== b && p !== c && left(a, b, p) >= 0 && left(b, c, p) >= 0 && left(c, a, p) >= 0;
      return left(a, b, c) > 0 && !blockers.some(isWithin);
    };
    while (rest.length > 3) {
      // Without an ear any corner will do: overlapping triangles of opposite winding cancel.
      const at = Math.max(0, rest.findIndex(isEar));
      indices.push(rest[at], rest[(at + 1) % rest.length], rest[(at + 2) % rest.length]);
      rest.splice((at + 1) % rest.length, 1);
    }
  }
  indices.push(...rest);
}
