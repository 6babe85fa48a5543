import { randomLcg, randomNormal } from "d3-random";
import { forwardSources } from "../../../src/forward/forward-sources.ts";

export const ambient = { intensity: 50_000, inclination: 60, declination: 10 };

export const edgesOf = (start, widths) => {
  const edges = [start];
  for (const width of widths) edges.push(edges.at(-1) + width);
  return Float64Array.from(edges);
};

export const repeat = (count, width) => new Array(count).fill(width);

/** Cells of 40 × 40 × 50 m, from the origin to the north-east and down. */
export const evenMesh = (columns, rows, levels) => ({
  x: edgesOf(0, repeat(columns, 40)),
  y: edgesOf(0, repeat(rows, 40)),
  z: edgesOf(-50 * levels, repeat(levels, 50)),
});

/** The same core, in padding that widens outward and downward. */
export const paddedMesh = (columns, rows, levels) => ({
  x: edgesOf(-285, [135, 90, 60, ...repeat(columns, 40), 60, 90]),
  y: edgesOf(-150, [90, 60, ...repeat(rows, 40), 55, 80, 130]),
  z: edgesOf(-50 * levels - 80, [80, ...repeat(levels, 50)]),
});

export const pointsOf = (places) => {
  const [x, y, z] = [0, 1, 2].map((axis) => Float64Array.from(places, (place) => place[axis]));
  return { x, y, z };
};

/** From over the first cell's centre. */
export const latticePlaces = (columns, rows, step = 40, height = (_x, _y) => 0) =>
  Array.from({ length: columns * rows }, (_, i) => {
    const [x, y] = [20 + step * (i % columns), 20 + step * Math.floor(i / columns)];
    return [x, y, height(x, y)];
  });

export function scatteredPlaces(count, width, length, height) {
  const random = randomLcg(0.7);
  return Array.from({ length: count }, () => {
    const [x, y] = [width * random(), length * random()];
    return [x, y, height(x, y)];
  });
}

/** A function of each cell's centre. */
export function overCells({ x, y, z }, value) {
  const centres = (edges) => Array.from(edges.subarray(1), (edge, i) => (edge + edges[i]) / 2);
  return Float64Array.from(
    centres(z).flatMap((up) => centres(y).flatMap((north) => centres(x).map((east) => value(east, north, up)))),
  );
}

export async function fieldOf(engine, source, stations, field) {
  return (await forwardSources(engine.exact, [source], stations, { fields: [field], ambient })).fields[0].values;
}

/** With errors of 2% of each value and 1% of the peak. */
export function withNoise(clean) {
  const peak = clean.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const errors = clean.map((value) => 0.02 * Math.abs(value) + 0.01 * peak);
  const normal = randomNormal.source(randomLcg(0.3))();
  return { values: clean.map((value, i) => value + errors[i] * normal()), errors };
}

/** Pearson's, over the cells where both have a value. */
export function correlation(first, second) {
  const [a, b] = [first, second].map((values) => {
    const shared = values.filter((_, cell) => !Number.isNaN(first[cell] + second[cell]));
    const mean = shared.reduce((sum, value) => sum + value) / shared.length;
    return shared.map((value) => value - mean);
  });
  const dot = (u, v) => u.reduce((sum, value, i) => sum + value * v[i], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

/** Of the cells' values times their volumes, with that sum as `mass`. NaN counts as 0. */
export function centroid(mesh, values) {
  const { x, y, z } = mesh;
  const [columns, rows] = [x.length - 1, y.length - 1];
  const sums = [0, 0, 0, 0];
  values.forEach((value, cell) => {
    const [i, j, k] = [cell % columns, Math.floor(cell / columns) % rows, Math.floor(cell / (columns * rows))];
    const mass = (value || 0) * (x[i + 1] - x[i]) * (y[j + 1] - y[j]) * (z[k + 1] - z[k]);
    for (const [at, twice] of [x[i] + x[i + 1], y[j] + y[j + 1], z[k] + z[k + 1], 2].entries()) {
      sums[at] += (mass * twice) / 2;
    }
  });
  const mass = sums[3];
  return { x: sums[0] / mass, y: sums[1] / mass, z: sums[2] / mass, mass };
}
