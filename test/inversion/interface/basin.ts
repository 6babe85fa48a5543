/** A basin whose field comes from closed-form prisms, which share no code with the layer solvers. */
import { randomLcg, randomNormal } from "d3";
import { forwardLayers } from "../../../src/forward/forward-layers.ts";
import { createInterfaceSolver } from "../../../src/inversion/interface/solver.ts";
import { runToEnd } from "../../../src/inversion/solver.ts";
import { mapNodes } from "../../../src/project/geography.ts";
import { closedFormLayers } from "../../support/closed-form-prism.ts";
import { minus, peak, rms } from "../../support/measures.ts";

export const CELLS = { west: 500, south: 500, stepX: 1000, stepY: 1000, columns: 32, rows: 24 };
export const DENSITY = -400;

/** Two troughs, 3 and 2 km deep, which pinch out at their rim; m, positive up. */
export function floorAt(x, y) {
  const trough = (east, north, width, length) =>
    Math.max(0, 1 - ((x - east) / width) ** 2 - ((y - north) / length) ** 2) ** 2;
  return 0 - 3000 * trough(12_000, 11_000, 10_000, 9500) - 2000 * trough(22_000, 14_000, 8500, 8000);
}

export const FLOOR = mapNodes(CELLS, floorAt);

/** Stations at random, 1 m up, with noise of 1 % of the largest anomaly. The true floor has cells half as wide. */
function survey(count, seed) {
  const random = randomLcg(seed);
  const [x, y] = [32_000, 24_000].map((span) => Float64Array.from({ length: count }, () => span * random()));
  const cells = { west: 250, south: 250, stepX: 500, stepY: 500, columns: 64, rows: 48 };
  const stack = { cells, layers: [{ top: 0, bottom: mapNodes(cells, floorAt), density: DENSITY }] };
  const clean = x.map((east, i) => closedFormLayers(stack, "g_z", [east, y[i], 1]));
  const error = 0.01 * peak(clean);
  const noise = randomNormal.source(random)(0, error);
  const stations = { x, y, z: x.map(() => 1) };
  return { stations, observed: clean.map((value) => value + noise()), errors: x.map(() => error) };
}

export const SURVEY = survey(500, 0.7);

export function basinProblem(changes = {}) {
  const { stations, density = DENSITY } = { ...SURVEY, ...changes };
  const layersAt = (bottom) => [{ top: 0, bottom, density }];
  return {
    ...{ ...SURVEY, cells: CELLS, field: "g_z", offset: 0, edges: "end", layersAt },
    ...{ start: -500, reference: 0, floor: -Infinity, ceiling: 0 },
    async fieldAt(surface, engine) {
      const stack = { cells: CELLS, layers: layersAt(surface) };
      return (await forwardLayers(engine, stack, stations, { fields: ["g_z"], tolerance: 1e-4 })).fields[0].values;
    },
    ...changes,
  };
}

export async function fit(engine, changes, settings = {}) {
  return runToEnd(await createInterfaceSolver(engine, basinProblem(changes), settings));
}

/** The RMS error of a floor, over the basin's greatest depth. */
export const floorError = (surface) => rms(minus(surface, FLOOR)) / peak(FLOOR);
