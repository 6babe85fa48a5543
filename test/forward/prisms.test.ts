import { randomLcg } from "d3-random";
import { describe, expect, it } from "vitest";
import { PrismList } from "../../src/forward/depth-law.ts";
import { forwardSources } from "../../src/forward/forward-sources.ts";
import { singleKernel } from "../../src/forward/kernel.ts";
import { prismSums } from "../../src/forward/prism-sums.ts";
import reference from "../reference/prism.json";
import { describeOnBothEngines, useEngine } from "../support/engines.ts";
import { cellsOf, roughSurface } from "../support/layer-stacks.ts";
import { errorOverPeak, minus, peak } from "../support/measures.ts";
import { newtonField, pointsOf, volumeNodes } from "../support/quadrature-field.ts";

const G = 6.6743e-11;
const ALL = Array.from({ length: 10 }, (_, component) => singleKernel(component));
const one = (value) => Float64Array.of(value);
const prism = (bounds, properties) => ({ kind: "prisms", bounds: Float64Array.from(bounds), ...properties });

/** The worst of the potential, the vector and the tensor, each against its own size. */
const worstError = (actual, expected) =>
  Math.max(
    ...[
      [0, 1],
      [1, 4],
      [4, 10],
    ].map((part) => errorOverPeak(actual.slice(...part), expected.slice(...part))),
  );

async function componentsAt(engine, stack, positions) {
  const { values } = await prismSums(engine, stack, { stations: pointsOf(positions), kernels: ALL, tolerance: 0 }, {});
  return positions.map((_, station) => values.map((component) => component[station]));
}

describeOnBothEngines("prisms", ({ engine, pick }) => {
  const tolerance = pick(1e-12, 1e-5);

  it("give the reference's attraction under the fields' names, with depth terms per metre", async () => {
    for (const known of reference.cases.filter(({ g }) => peak(g) > 0)) {
      const thickness = known.prism[5] - known.prism[4];
      const [density, ...depthTerms] = known.density.map((term, k) => one(term / thickness ** k));
      const source = prism(known.prism, { density, depthTerms });
      const options = { fields: ["g_e", "g_n", "g_z"] };
      const { fields } = await forwardSources(engine(), [source], pointsOf([known.point]), options);
      const expected = [known.g[0], known.g[1], -known.g[2]].map((value) => 1e5 * value);
      const actual = fields.map(({ values }) => values[0]);
      expect(errorOverPeak(actual, expected), known.id).toBeLessThan(tolerance);
    }
  });

  it("of one density have the same attraction when nothing else is asked for, on faces and edges too", async () => {
    const source = prism([0, 100, 0, 60, -900, -100], { density: one(1000) });
    const coordinates = [-30_000, -700, -100, 0, 30, 60, 100, 4000];
    const stations = pointsOf(
      coordinates.flatMap((x) => coordinates.flatMap((y) => coordinates.map((z) => [x, y, z]))),
    );
    const alone = await forwardSources(engine(), [source], stations, { fields: ["g_z"] });
    const { fields } = await forwardSources(engine().exact, [source], stations, { fields: ["g_z", "g_e", "g_n"] });
    const errors = alone.fields[0].values.map(
      (value, i) => (value - fields[0].values[i]) / Math.hypot(...fields.map(({ values }) => values[i])),
    );
    expect(peak(errors)).toBeLessThan(tolerance);
  });

  // Fukushima (2018), eqs 40–47. The top of the cube is z = 1, so z = 1 − depth.
  const laws = [
    ...Array.from({ length: 11 }, (_, n) => ({ name: `depth^${n}`, at: (d) => d ** n, law: { n } })),
    { name: "exp(−depth)", at: (d) => Math.exp(-d), law: { n: 0, compactionDepth: 1 } },
  ];
  it.each(laws)("obey Poisson's equation along a line through a cube of density $name", async ({ at, law }) => {
    const terms = Array.from({ length: law.n + 1 }, (_, k) => one(Number(k === law.n)));
    const source = prism([0, 1, 0, 1, 0, 1], { ...law, density: terms[0], depthTerms: terms.slice(1) });
    const heights = [-0.5, 0.1, 0.5, 0.9, 1.5];
    const stations = pointsOf(heights.map((z) => [0.25, 0.6, z]));
    const { fields, buried } = await forwardSources(engine(), [source], stations, { fields: ["g_ee", "g_nn", "g_zz"] });
    const trace = heights.map((_, i) => fields.reduce((sum, { values }) => sum + values[i], 0) / (4e9 * Math.PI * G));
    const expected = heights.map((z) => (z > 0 && z < 1 ? -at(1 - z) : 0));
    expect(peak(minus(trace, expected))).toBeLessThan(tolerance);
    expect(buried).toEqual([1, 2, 3]);
  });

  it("follow exponential compaction through many compaction depths", async () => {
    const list = new PrismList();
    const law = { density: -600, depthTerms: [0.05], compactionDepth: 700, datum: 100 };
    list.add([0, 4000, 0, 3000, -5000, 0], law);
    const nodes = volumeNodes((u, v, w) => {
      const depth = 100 + 5000 * w;
      return [4000 * u, 3000 * v, -5000 * w, 6e10 * (-600 + 0.05 * depth) * Math.exp(-depth / 700)];
    });
    const station = [1000, -2500, 3000];
    const [actual] = await componentsAt(engine(), list.stack(), [station]);
    expect(worstError(actual, newtonField(nodes, station))).toBeLessThan(tolerance);
  });

  it("may have sloping sides, as quadrature shows from near to far", async () => {
    const list = new PrismList();
    list.add([100, 100, -300, 500, -900, -100], { density: 300, depthTerms: [0.4], datum: -100 }, [-700, 250]);
    const nodes = volumeNodes((u, v, w) => [
      100 - 700 * w + 950 * w * u,
      -300 + 800 * v,
      -100 - 800 * w,
      950 * w * 800 * 800 * (300 + 0.4 * 800 * w),
    ]);
    const stations = [1, 3, 30, 1e4].map((scale) => [400 * scale, -200 * scale, 700 * scale]);
    for (const [i, actual] of (await componentsAt(engine(), list.stack(), stations)).entries()) {
      expect(worstError(actual, newtonField(nodes, stations[i]))).toBeLessThan(tolerance);
    }
  });

  it("are unchanged by a slanting cut, inside, on top and beside", async () => {
    const law = { density: 500, depthTerms: [-0.3], datum: 0 };
    const [whole, cut] = [new PrismList(), new PrismList()];
    whole.add([0, 4000, 0, 900, -500, 0], law);
    cut.add([0, 100, 0, 900, -500, 0], law, [0, 3900]);
    cut.add([100, 4000, 0, 900, -500, 0], law, [3900, 0]);
    const stations = [
      [2000, 400, -240],
      [2000, 400, -250],
      [300, 100, 0],
      [3000, 950, -400],
      [90, 450, 1],
    ];
    const [expected, actual] = await Promise.all([whole, cut].map((l) => componentsAt(engine(), l.stack(), stations)));
    for (const [i, field] of actual.entries()) expect(worstError(field, expected[i])).toBeLessThan(tolerance);
  });

  it("blank a station on an edge and no other, and none on an edge between like neighbours", async () => {
    const stations = pointsOf([
      [100, 50, 0],
      [0, 50, 0],
      [40, 50, 0],
    ]);
    const fields = ["g_z", "g_ez", "g_zz"];
    const halves = prism([0, 100, 0, 100, -80, 0, 100, 130, 0, 100, -80, 0], { density: Float64Array.of(900, 900) });
    const cut = await forwardSources(engine(), [halves], stations, { fields });
    const whole = prism([0, 130, 0, 100, -80, 0], { density: one(900) });
    const expected = await forwardSources(engine(), [whole], stations, { fields });
    expect([cut.singular, cut.buried]).toEqual([[1], []]);
    expect(cut.fields.map(({ values }) => [...values].map(Number.isNaN))).toEqual([
      [false, false, false],
      [false, true, false],
      [false, true, false],
    ]);
    const regular = ({ fields }) => fields.slice(1).flatMap(({ values }) => [values[0], values[2]]);
    expect(errorOverPeak(regular(cut), regular(expected))).toBeLessThan(tolerance);
    expect(cut.warnings).toEqual([expect.stringMatching(/edge.*1 of 3 stations, first \(0, 50, 0\)/)]);
  });

  it("in near and far zones keep to the tolerance, with stations on rough terrain", async () => {
    const cells = cellsOf(...pick([90, 70], [30, 24]));
    const top = roughSurface(cells, 0, 900, 0.4);
    const layers = [{ top, bottom: -200, density: roughSurface(cells, -900, 1500, 0.7), depthTerms: [0.2] }];
    const random = randomLcg(0.3);
    const positions = Array.from({ length: pick(300, 100) }, () => {
      const cell = Math.floor(random() * top.length);
      const [column, row] = [cell % cells.columns, Math.floor(cell / cells.columns)];
      return [cells.west + 100 * column + 30, cells.south + 100 * row - 20, top[cell] + 40 * random() - 5];
    });
    const sources = [{ kind: "layers", cells, layers }];
    for (const fields of [["g_z"], ["potential", "g_e", "g_zz", "g_en"]]) {
      const exact = await forwardSources(engine().exact, sources, pointsOf(positions), { fields });
      for (const allowed of pick([1e-3, 1e-4, 1e-6], [1e-4])) {
        const zoned = await forwardSources(engine(), sources, pointsOf(positions), { fields, tolerance: allowed });
        expect(zoned.conventions.method).toMatch(/zones/);
        expect(zoned.buried).toEqual(exact.buried);
        for (const [i, { values }] of zoned.fields.entries()) {
          expect(errorOverPeak(values, exact.fields[i].values)).toBeLessThan(allowed);
        }
      }
    }
  });
});

describe("sources that are wrong", () => {
  const engine = useEngine();
  const box = [0, 1, 0, 1, -2, -1];
  const mesh = { x: Float64Array.of(0, 1, 2), y: Float64Array.of(0, 1), z: Float64Array.of(-2, -1) };

  it.each([
    [prism([0, 1, 0, 1, 200, 100], { density: one(1) }), {}, /Prism 1 has its bottom \(200 m\).*positive up/],
    [prism(box, { density: one(NaN) }), {}, /density has NaN as its value 1/],
    [prism(box, { density: one(1), compactionDepth: -3 }), {}, /positive compaction depth/],
    [prism(box, { susceptibility: one(0.01) }), { fields: ["b_u"] }, /susceptibility needs the ambient field/],
    [prism(box, {}), { fields: ["total_field"] }, /total_field needs the ambient field/],
    [{ kind: "voxels", mesh, density: one(1) }, {}, /needs 2 values, but has 1/],
    [{ kind: "voxels", mesh: { ...mesh, z: Float64Array.of(0, -5) } }, {}, /ascending edges along z/],
    [{ kind: "sphere" }, {}, /kind is one of/],
    [prism(box, {}), { tolerance: 5 }, /tolerance is from 0/],
  ])("are refused with the cause: %#", async (source, options, message) => {
    const running = forwardSources(engine(), [source], pointsOf([[0, 0, 0]]), { fields: ["g_z"], ...options });
    await expect(running).rejects.toThrow(message);
  });
});
