import { shuffler } from "d3";
import { randomLcg } from "d3-random";
import { describe, expect, it, onTestFinished } from "vitest";
import { rockCells } from "../../../src/inversion/voxels/ground.ts";
import { buildOperator } from "../../../src/inversion/voxels/operator/build-operator.ts";
import { chooseOperator } from "../../../src/inversion/voxels/operator/choose-operator.ts";
import { propertyOf } from "../../../src/inversion/voxels/property.ts";
import { dot } from "../../../src/numerics/vectors.ts";
import { describeOnBothEngines } from "../../support/engines.ts";
import { errorOverPeak, minus, peak } from "../../support/measures.ts";
import {
  ambient,
  edgesOf,
  evenMesh,
  fieldOf,
  latticePlaces,
  paddedMesh,
  pointsOf,
  repeat,
  scatteredPlaces,
} from "./scenes.ts";

const noise = (count, seed) => new Float64Array(count).map(randomLcg(seed));
const hills = (x, y) => -30 + 25 * Math.sin(x / 170) * Math.cos(y / 130);
const flight = (x, y) => 90 + hills(x, y);

/** Bounds of 1000 kg/m³ or 0.05 SI, and errors of about 1% of such a body's field. */
const ACCURACY = {
  g_z: { largestValue: 1000, smallestError: 0.03 },
  g_ez: { largestValue: 1000, smallestError: 2 },
  b_u: { largestValue: 0.05, smallestError: 5 },
  total_field: { largestValue: 0.05, smallestError: 5 },
};

function layOut(mesh, places, field, accuracy = ACCURACY[field]) {
  const problem = { mesh, stations: pointsOf(places), field, ambient };
  const property = propertyOf(problem);
  const { numbers } = rockCells(problem, problem.stations, field !== "g_z", { notes: {}, warnings: [] });
  const geometry = { mesh, stations: problem.stations, numbers, kernel: property.kernel };
  return { property, geometry, layout: chooseOperator(geometry, accuracy) };
}

const withGaps = shuffler(randomLcg(0.1))(latticePlaces(12, 9)).slice(20);
const unevenMesh = { ...evenMesh(1, 1, 3), x: edgesOf(0, [30, 50, 70, 90]), y: edgesOf(0, [80, 60, 40]) };

const EXACT = [
  ["a whole grid", evenMesh(12, 9, 3), latticePlaces(12, 9), /^FFT, exact, on 1 lattice of stations$/],
  ["a shuffled grid with gaps", evenMesh(12, 9, 5), withGaps, /^FFT, exact, on 1 lattice/],
  ["every third cell", evenMesh(12, 9, 3), latticePlaces(4, 3, 120), /^FFT, exact, on 1 lattice/],
  ["half the cell size", evenMesh(8, 6, 3), latticePlaces(14, 10, 20, () => 7), /^FFT, exact, on 4 lattices/],
  ["widening padding", paddedMesh(16, 14, 3), latticePlaces(16, 14), /^FFT, exact.*direct for 100 cells of uneven/],
  ["a few stations on hills", evenMesh(9, 8, 4), scatteredPlaces(30, 360, 320, hills), /^direct.*so few stations/],
  ["a mesh without a core", unevenMesh, latticePlaces(5, 4, 40, () => 5), /^direct.*no core/],
].flatMap(([name, mesh, places, route], index) =>
  ["g_z", ["total_field", "g_ez", "b_u"][index % 3]].map((field) => ({ name, mesh, places, route, field })),
);

const INTERPOLATED = [
  ["a draped grid", evenMesh(40, 36, 3), latticePlaces(40, 36, 40, hills), "g_z"],
  ["a draped grid over padding", paddedMesh(40, 36, 3), latticePlaces(40, 36, 40, flight), "total_field"],
  ["stations on hills", evenMesh(56, 48, 6), scatteredPlaces(1500, 2240, 1920, hills), "g_z"],
  ["scattered stations in the air", evenMesh(56, 48, 6), scatteredPlaces(1500, 2240, 1920, flight), "total_field"],
].map(([name, mesh, places, field]) => ({ name, mesh, places, field }));

const references = new Map();

describeOnBothEngines("the voxel operator", ({ engine, pick }) => {
  /** Its product with a random model within the bounds, beside the forward method's at some stations. */
  async function compare({ name, mesh, places, field }, stride = 1) {
    const { property, geometry, layout } = layOut(mesh, places, field);
    const definition = await buildOperator(engine(), geometry, layout, {});
    const held = engine().holdArrays((algebra, task) => algebra.operator(definition, task));
    onTestFinished(() => held.dispose());
    const model = noise(definition.cellCount, 0.2).map((value) => value * ACCURACY[field].largestValue);
    const data = noise(places.length, 0.4).map((value) => value - 0.3);
    const [product, transposed] = await held.use({}, async (operator) => [
      await operator.apply(model),
      await operator.transpose(data),
    ]);
    const scale = Math.sqrt(dot(product, product) * dot(data, data));
    expect(Math.abs(dot(product, data) - dot(model, transposed)) / scale).toBeLessThan(pick(1e-13, 1e-5));

    const isChecked = (_, station) => station % stride === 0;
    const values = Float64Array.from(geometry.numbers, (number) => (number < 0 ? Number.NaN : model[number]));
    const [key, source] = [`${name} ${field}`, { kind: "voxels", mesh, [property.name]: values }];
    if (!references.has(key))
      references.set(key, await fieldOf(engine(), source, pointsOf(places.filter(isChecked)), field));
    return { layout, product: product.filter(isChecked), expected: references.get(key) };
  }

  it.each(EXACT)("is the forward field, and has its transpose: $field, $name", async (scene) => {
    const { layout, product, expected } = await compare(scene);
    expect(layout.description).toMatch(scene.route);
    expect(errorOverPeak(product, expected)).toBeLessThan(pick(1e-11, 2e-5));
  });

  it.each(pick(INTERPOLATED, INTERPOLATED.slice(0, 2)))(
    "interpolates within a tenth of the errors, and has its transpose: $field, $name",
    async (scene) => {
      const { layout, product, expected } = await compare(scene, 23);
      expect(layout.description).toMatch(/^FFT on \d+ levels with interpolation/);
      const loss = peak(minus(product, expected)) / ACCURACY[scene.field].smallestError;
      expect(loss).toBeLessThan(0.1);
    },
  );
});

describe("the choice of operator", () => {
  it("is the direct one where interpolation would lose accuracy", () => {
    const { mesh, places } = INTERPOLATED[2];
    const { layout } = layOut(mesh, places, "g_z", { largestValue: 1000, smallestError: 1e-8 });
    expect(layout.description).toMatch(/^direct.*would lose accuracy/);
  });

  it("stores only the corners of a large mesh's widening padding", () => {
    const pad = [56, 78, 110, 154, 215, 300];
    const widths = [...pad.toReversed(), ...repeat(80, 40), ...pad];
    const mesh = { ...evenMesh(1, 1, 10), x: edgesOf(-913, widths), y: edgesOf(-913, widths) };
    const { layout } = layOut(mesh, latticePlaces(80, 80), "g_z");
    expect(layout.stored.map(({ cells }) => cells.length)).toEqual([12 * 12 * 10]);
    expect(layout.bytes).toBeLessThan((8 * 6400 * 92 * 92 * 10) / 25);
  });
});
