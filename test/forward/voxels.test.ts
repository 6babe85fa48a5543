import { randomLcg } from "d3-random";
import { expect, it, onTestFinished } from "vitest";
import { hogueModel } from "../../scripts/hogue.ts";
import { toComponents } from "../../src/data/magnetism.ts";
import { asPoints } from "../../src/data/stations.ts";
import { G_Z } from "../../src/forward/fields.ts";
import { forwardSources } from "../../src/forward/forward-sources.ts";
import { inducedMagnetisation, magneticKernel } from "../../src/forward/magnetics.ts";
import { VoxelOperator } from "../../src/forward/voxel-operator.ts";
import { evenCells } from "../../src/forward/voxel-sums.ts";
import { describeOnBothEngines } from "../support/engines.ts";
import { errorOverPeak, minus, rms } from "../support/measures.ts";
import { pointsOf } from "../support/quadrature-field.ts";

const ambient = { intensity: 50_000, inclination: 60, declination: 10 };
const KINDS = [
  { field: "g_z", property: "density", kernel: G_Z.kernel },
  {
    field: "total_field",
    property: "susceptibility",
    kernel: magneticKernel(toComponents({ ...ambient, intensity: 1 }), inducedMagnetisation(ambient)),
  },
];
const noise = (count, seed) => new Float64Array(count).map(randomLcg(seed));
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

async function operatorOf(engine, { mesh, stations }, kernel) {
  const operator = await VoxelOperator.create(engine, { cells: evenCells(mesh), z: mesh.z }, stations, kernel);
  onTestFinished(() => operator.dispose());
  return operator;
}

/** One column a cell, each from a prism of its own. */
async function denseMatrix(engine, { mesh: { x, y, z }, stations }, { field, property }) {
  const columns = [];
  for (let k = 1; k < z.length; k++) {
    for (let j = 1; j < y.length; j++) {
      for (let i = 1; i < x.length; i++) {
        const bounds = Float64Array.of(x[i - 1], x[i], y[j - 1], y[j], z[k - 1], z[k]);
        const cell = { kind: "prisms", bounds, [property]: Float64Array.of(1) };
        columns.push(forwardSources(engine, [cell], asPoints(stations), { fields: [field], ambient }));
      }
    }
  }
  return (await Promise.all(columns)).map(({ fields }) => fields[0].values);
}

const denseMatrices = new Map();

describeOnBothEngines("voxels", ({ engine, pick }) => {
  const tolerance = pick(1e-13, 1e-5);
  const paddings = [
    [0, 0, 0, 0],
    [1, 1, 1, 1],
    [2, 1, 0, 3],
  ];

  it.each(KINDS.flatMap((kind) => paddings.map((padding) => ({ ...kind, padding }))))(
    "by FFT are the dense matrix and its transpose: $field, padding $padding",
    async (kind) => {
      const problem = hogueModel(1, kind.padding);
      const key = `${kind.field} ${kind.padding}`;
      if (!denseMatrices.has(key)) denseMatrices.set(key, await denseMatrix(engine().exact, problem, kind));
      const columns = denseMatrices.get(key);
      const [model, data] = [noise(columns.length, 0.1), noise(columns[0].length, 0.2)];
      const operator = await operatorOf(engine(), problem, kind.kernel);
      const product = data.map((_, station) => columns.reduce((sum, column, i) => sum + column[station] * model[i], 0));
      const transposed = columns.map((column) => dot(column, data));
      expect(rms(minus(await operator.transpose(data), transposed)) / rms(transposed)).toBeLessThan(tolerance);
      expect(rms(minus(await operator.forward(model), product)) / rms(product)).toBeLessThan(tolerance);
    },
  );

  // A software GPU is slow, and the magnetic kernel, having no symmetry, is the harder test.
  it.each(pick(KINDS, KINDS.slice(1)))(
    "pass the adjoint test on Hogue's 1.3 million cells: $field",
    async ({ kernel }) => {
      const operator = await operatorOf(engine(), hogueModel(12), kernel);
      const [u, v] = [noise(1_296_000, 0.3), noise(54_000, 0.4)].map((values) => values.map((value) => value - 0.5));
      const product = await operator.forward(u);
      const mismatch = Math.abs(dot(v, product) - dot(u, await operator.transpose(v)));
      expect(mismatch / Math.sqrt(dot(v, v) * dot(product, product))).toBeLessThan(tolerance);
    },
  );

  // The sheet's axes are north, east and down.
  it.each([
    [[-50, 50], [-50, 50], [0, 100], "g_z", 1.733246683],
    [[-50, 50], [-50, 50], [0, 100], "total_field", 136.2205572],
    [[150, 250], [50, 150], [100, 200], "g_z", 0.0513025448],
    [[50, 150], [-50, 50], [0, 100], "total_field", 25.63686811],
    [[-150, -50], [-50, 50], [0, 100], "total_field", -27.88853916],
  ])("give the spot value of the cell at %j, %j, %j: %s", async (north, east, down, field, expected) => {
    const mesh = { x: Float64Array.from(east), y: Float64Array.from(north), z: Float64Array.of(-down[1], -down[0]) };
    const voxels = { kind: "voxels", mesh, density: Float64Array.of(1000), susceptibility: Float64Array.of(0.01) };
    const grid = { west: 0, south: 0, stepX: 100, stepY: 100, columns: 1, rows: 1, height: 0 };
    const { fields } = await forwardSources(engine(), [voxels], grid, { fields: [field], ambient, method: "fft" });
    expect(Math.abs(fields[0].values[0] / expected - 1)).toBeLessThan(pick(1e-8, 1e-5));
  });

  it("on a finer grid through unequal levels with air are the direct sum, and report buried stations", async () => {
    const edges = (count, step) => new Float64Array(count + 1).map((_, i) => 4e5 + i * step);
    const mesh = { x: edges(9, 60), y: edges(7, 80), z: Float64Array.of(-500, -300, -180, -100, -50, -20) };
    const density = noise(9 * 7 * 5, 0.6).map((value) => (value < 0.2 ? NaN : 900 * value));
    const grid = { west: 4e5 - 53, south: 4e5 + 11, stepX: 30, stepY: 160, columns: 22, rows: 4, height: -70 };
    const sources = [{ kind: "voxels", mesh, density }];
    const fields = ["g_z", "g_n", "g_zz", "g_ez"];
    const byFft = await forwardSources(engine(), sources, grid, { fields, method: "fft" });
    const direct = await forwardSources(engine().exact, sources, grid, { fields, method: "direct" });
    expect([byFft.conventions.method, direct.conventions.method]).toEqual([
      expect.stringMatching(/FFT/),
      expect.stringMatching(/direct/),
    ]);
    for (const [i, { values }] of byFft.fields.entries()) {
      expect(errorOverPeak(values, direct.fields[i].values)).toBeLessThan(tolerance);
    }
    expect(byFft.buried.length).toBeGreaterThan(30);
    expect(byFft.buried).toEqual(direct.buried);
  });

  it("with cells that widen outward take the direct sum, and add up to one prism", async () => {
    const mesh = {
      x: Float64Array.of(0, 200, 300, 400, 700),
      y: Float64Array.of(0, 90, 180),
      z: Float64Array.of(-90, 0),
    };
    const grid = { west: 50, south: 45, stepX: 100, stepY: 90, columns: 6, rows: 2, height: 5 };
    const voxels = { kind: "voxels", mesh, density: new Float64Array(8).fill(400) };
    const block = { kind: "prisms", bounds: Float64Array.of(0, 700, 0, 180, -90, 0), density: Float64Array.of(400) };
    const [actual, expected] = await Promise.all(
      [voxels, block].map((source) => forwardSources(engine(), [source], grid, { fields: ["g_z"] })),
    );
    expect(actual.conventions.method).toMatch(/direct/);
    expect(errorOverPeak(actual.fields[0].values, expected.fields[0].values)).toBeLessThan(tolerance);
    const none = await forwardSources(engine(), [voxels], pointsOf([]), { fields: ["g_z"] });
    expect(none.fields[0].values).toHaveLength(0);
  });
});
