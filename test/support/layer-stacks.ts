import { randomLcg } from "d3-random";

export const cellsOf = (columns, rows, stepX = 100, stepY = stepX) => ({
  west: 500_050,
  south: 4_100_050,
  stepX,
  stepY,
  columns,
  rows,
});

/** Values between `low` and `high`: broad waves with cell-to-cell noise. */
export function roughSurface({ columns, rows }, low, high, seed) {
  const random = randomLcg(seed);
  return Float64Array.from({ length: columns * rows }, (_, cell) => {
    const wave =
      Math.sin((7 * (cell % columns)) / columns + 9 * seed) * Math.cos((5 * Math.floor(cell / columns)) / rows);
    return low + (high - low) * (0.4 + 0.4 * wave + 0.2 * random());
  });
}

/** A basin from just under the stations to 4 km, on a deep layer, both with uneven density. */
export function twoLayers(cells) {
  const floor = roughSurface(cells, -4001, -1, 0.1);
  return {
    cells,
    layers: [
      { top: -1, bottom: floor, density: roughSurface(cells, -600, -300, 0.2) },
      { top: floor, bottom: roughSurface(cells, -6000, -4500, 0.3), density: 150 },
    ],
  };
}

/** Nodes at the corners and the centre, and some more along a diagonal: their indices and positions. */
export function sampleNodes({ west, south, stepX, stepY, columns, rows, height }, count = 6) {
  const along = Array.from(
    { length: count },
    (_, i) => Math.round((i * (rows - 1)) / (count - 1)) * columns + Math.round((i * (columns - 1)) / (count - 1)),
  );
  const indices = [...along, columns - 1, (rows - 1) * columns];
  return {
    indices,
    positions: indices.map((i) => [west + (i % columns) * stepX, south + Math.floor(i / columns) * stepY, height]),
  };
}
