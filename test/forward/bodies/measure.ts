// Prints the tables of docs/bodies.md: node scripts/run.mjs test/forward/bodies/measure.ts
import { asPoints, pickStations, stationCount } from "../../../src/data/stations.ts";
import { CpuEngine } from "../../../src/engine/cpu/cpu-engine.ts";
import { ALL_KERNELS, BODIES, byBruteForce, draped, sphereField, sumBody, WAVY } from "../../support/bodies.ts";
import { errorOverPeak } from "../../support/measures.ts";

const engine = await CpuEngine.create(2);
const { dike, ellipsoid, map_polygon: map } = BODIES;
const sphere = { ...ellipsoid, centre: [0, 0, 0], semiAxes: [500, 500, 500] };
const [GZ, TZZ] = [3, 6];
const processorSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

/** @param oracle - gives all components at some points */
async function row(label, shape, property, stations, options, oracle) {
  const count = stationCount(stations);
  const some = Array.from({ length: 12 }, (_, i) => Math.floor(count * (stations.x ? (i / 12) ** 3 : (i + 0.45) / 12)));
  const expected = await oracle(pickStations(stations, some));
  const cells = [];
  for (const component of [GZ, TZZ]) {
    const start = processorSeconds();
    const { values } = await sumBody(engine, shape, property, stations, {
      ...options,
      kernels: [ALL_KERNELS[component]],
    });
    const error = errorOverPeak(
      some.map((i) => values[0][i]),
      expected[component],
    );
    cells.push(`${error.toExponential(0)}, ${(processorSeconds() - start).toFixed(1)} s`);
  }
  console.log(`| ${label} | ${cells.join(" | ")} |`);
}

const quadratureOf = (shape, density) => (points) => byBruteForce(shape, density, points, 56);
const survey = draped(121784, 15000, 0);
const grid = { west: -1600, south: -1600, stepX: 50, stepY: 50, columns: 65, rows: 65, height: 0 };
const coarse = { tolerance: 1e-4 };
const forced = { ...coarse, method: "fft" };

for (const shape of [dike, map, ellipsoid]) {
  await row(
    `Uniform ${shape.kind}`,
    shape,
    1,
    survey,
    {},
    quadratureOf(shape, () => 1),
  );
}
await row(
  "Formula of depth",
  dike,
  "exp(z/400)",
  survey,
  {},
  quadratureOf(dike, (_x, _y, z) => Math.exp(z / 400)),
);
for (const shape of [dike, ellipsoid]) {
  await row(`Formula, ${shape.kind}`, shape, WAVY.formula, survey, coarse, quadratureOf(shape, WAVY.density));
}
const wavy = quadratureOf(dike, WAVY.density);
await row("Quadrature alone", dike, WAVY.formula, survey, { ...coarse, method: "direct" }, wavy);
await row("FFT on levels", dike, WAVY.formula, survey, forced, wavy);
await row("FFT on a grid", dike, WAVY.formula, grid, forced, wavy);
await row("FFT on a grid, tolerance 0", dike, WAVY.formula, grid, { method: "fft" }, wavy);

const through = { west: -800, south: -800, stepX: 50, stepY: 50, columns: 33, rows: 33, height: 110 };
const radial = "3 - 2*(hypot(x, y, z)/500)^2";
const shells = (points) => sphereField(500, [3, 0, -2], asPoints(points));
await row("Through a sphere, quadrature", sphere, radial, through, coarse, shells);
await row("Through a sphere, FFT", sphere, radial, through, forced, shells);
engine.dispose();
