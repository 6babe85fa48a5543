import { randomLcg } from "d3-random";
import { describe, expect, it, onTestFinished } from "vitest";
import { asPoints, pickStations } from "../../src/data/stations.ts";
import { forwardSources } from "../../src/forward/forward-sources.ts";
import { forwardSphere } from "../../src/forward/sphere/forward-sphere.ts";
import { SphereSolver } from "../../src/forward/sphere/sphere-solver.ts";
import { describeOnBothEngines, useEngine } from "../support/engines.ts";
import { roughSurface, sampleNodes } from "../support/layer-stacks.ts";
import { errorOverPeak, minus, peak } from "../support/measures.ts";
import { newtonField, pointsOf, volumeNodes } from "../support/quadrature-field.ts";

const G = 6.6743e-11;
const radius = 6_371_000;
const TENSOR = ["g_ee", "g_nn", "g_zz", "g_en", "g_ez", "g_nz"];
const ALL = ["potential", "g_e", "g_n", "g_z", ...TENSOR];
const GROUPS = [
  [0, 1],
  [1, 4],
  [4, 10],
];
const globalCells = (step) => ({
  west: step / 2 - 180,
  south: step / 2 - 90,
  stepX: step,
  stepY: step,
  columns: 360 / step,
  rows: 180 / step,
});
const tesseroids = (rows, density) => ({
  kind: "tesseroids",
  bounds: Float64Array.from(rows.flat()),
  density: new Float64Array(rows.length).fill(density),
});
const at = ({ fields }, station) => fields.map(({ values }) => values[station]);
const worstError = (actual, expected) =>
  Math.max(...GROUPS.map((part) => errorOverPeak(actual.slice(...part), expected.slice(...part))));

/** A polynomial in r/radius, g/cm³, between two radii in km, as a layer with terms in depth. */
function shellLayer(inner, outer, polynomial) {
  const terms = [...polynomial];
  for (let pass = 0; pass < terms.length; pass++) {
    for (let k = terms.length - 2; k >= pass; k--) terms[k] += ((1000 * outer) / radius) * terms[k + 1];
  }
  const [density, ...depthTerms] = terms.map((term, k) => 1000 * term * (-1 / radius) ** k);
  return { top: 1000 * outer - radius, bottom: 1000 * inner - radius, density, depthTerms };
}

// Dziewonski and Anderson (1981), without the core.
const PREM = [
  [5701, [7.9565, -6.4761, 5.5283, -3.0807]],
  [5771, [5.3197, -1.4836]],
  [5971, [11.2494, -8.0298]],
  [6151, [7.1089, -3.8045]],
  [6346.6, [2.691, 0.6924]],
  [6356, [2.9]],
  [6368, [2.6]],
  [6371, [1.02]],
].map(([outer, polynomial], i, all) => shellLayer(all[i - 1]?.[0] ?? 3480, outer, polynomial));

/** Ouyang et al. (2022), eqs 32–33: from 3300 at the bottom to 2700 at the top, with b = 7. */
function exponentialShell() {
  const amplitude = 600 / (1 - Math.exp(-7));
  const surfaces = { top: -80_000, bottom: -220_000 };
  const series = [amplitude * Math.exp(-7)];
  for (let k = 1; k <= 30; k++) series.push((series[k - 1] * 7) / 140_000 / k);
  return [{ ...surfaces, density: 3300 - amplitude + series[0], depthTerms: series.slice(1) }];
}

const SHELLS = [
  {
    name: "a uniform shell",
    layers: [shellLayer(6271, 6371, [1])],
    height: 10_000,
    expected: [525179.157, 8230.3582, 25.7964526],
  },
  { name: "PREM", layers: PREM, height: 1000, expected: [4.2249913e7, 663055.76, 2081.1543] },
  {
    name: "an exponential shell",
    layers: exponentialShell(),
    height: -79_000,
    expected: [2010619.2, 31955.168, 101.573962],
  },
];

describeOnBothEngines("tesseroids", ({ engine, pick }) => {
  // The sheet allows 1e-3 and 1e-4.
  const tolerance = pick(3e-6, 3e-5);

  it.each(SHELLS)("of 1° give the field of $name, at the poles and on the date line too", async (shell) => {
    const source = { kind: "layers", cells: globalCells(1), layers: shell.layers };
    const options = { fields: ["potential", "g_z", "g_zz"], radius };
    const grid = { west: -180, south: -90, stepX: 1, stepY: 135, columns: 361, rows: 2, height: shell.height };
    const { fields } = await forwardSphere(engine(), [source], pick(grid, { ...grid, south: 45.5, rows: 1 }), {
      ...options,
      method: "fft",
    });
    for (const [i, { values }] of fields.entries()) {
      expect(peak(values.map((value) => value / shell.expected[i] - 1))).toBeLessThan(pick(tolerance, 1e-4));
    }
  });

  it("give a shell's field above, on, in and under it, and at the centre", async () => {
    const [inner, outer, density] = [6_340_000, 6_390_000, 2670];
    const source = { kind: "layers", cells: globalCells(15), layers: [{ top: 19_000, bottom: -31_000, density }] };
    const places = [
      [12.3, 41.7],
      [180, 0],
      [77, 90],
      [-30, -89.9999],
    ];
    const positions = [29_000, 19_000, 9000, -500_000, -radius].flatMap((height) =>
      places.map((place) => [...place, height]),
    );
    const result = await forwardSphere(engine(), [source], pointsOf(positions), { fields: ALL, radius });
    const k = (4 / 3) * Math.PI * G * density;
    for (const [station, [, , height]] of positions.entries()) {
      const r = Math.max(1, radius + height);
      const level = Math.max(inner, Math.min(outer, r));
      const gm = k * (level ** 3 - inner ** 3);
      const local = r > inner && r < outer ? 3 * k : 0;
      const [v, ge, gn, gz, ...tensor] = at(result, station);
      expect(Math.abs(v / (gm / r + 1.5 * k * (outer ** 2 - level ** 2)) - 1)).toBeLessThan(tolerance);
      expect(peak([ge, gn, gz - (1e5 * gm) / r ** 2]) / 11_109).toBeLessThan(tolerance);
      const expected = [-gm / r ** 3, -gm / r ** 3, (2 * gm) / r ** 3 - local, 0, 0, 0].map((value) => 1e9 * value);
      // Pieces next to the station give terms of the size of Gρ, which cancel.
      expect(peak(minus(tensor, expected)) / (1e9 * k)).toBeLessThan(tolerance);
    }
    expect([result.buried, result.singular]).toEqual([[8, 9, 10, 11], []]);
  });

  it("are unchanged by splitting, near, on and inside, across the date line and over a pole", async () => {
    const whole = tesseroids([[170, -160, 60, 90, -40_000, 2000]], 400);
    const cuts = (...edges) => edges.slice(1).map((edge, i) => [edges[i], edge]);
    const pieces = cuts(170, 180, 191, 200).flatMap(([w, e]) =>
      cuts(60, 61, 77, 90).flatMap((lat) =>
        cuts(-40_000, -7000, 2000).map((z) => [w > 179 ? w - 360 : w, w > 179 ? e - 360 : e, ...lat, ...z]),
      ),
    );
    const positions = [
      [175, 70, 250e3],
      [-175, 65, 2010],
      [180, 77, 2000],
      [185, 75, -9000],
      [0, 89, -100],
      [20, -50, 0],
    ];
    const [one, many] = await Promise.all(
      [whole, tesseroids(pieces, 400)].map((source) =>
        forwardSphere(engine(), [source], pointsOf(positions), { fields: ALL }),
      ),
    );
    for (const station of positions.keys())
      expect(worstError(at(many, station), at(one, station))).toBeLessThan(3 * tolerance);
  });

  it("on a grid by FFT are the direct sum, in all ten fields, with uneven surfaces", async () => {
    const cells = { west: 171, south: 55.5, stepX: 2, stepY: 1, columns: 12, rows: 9 };
    const floor = roughSurface(cells, -45_000, -3000, 0.3);
    const layers = [{ top: roughSurface(cells, -2000, 3000, 0.6), bottom: floor, density: 300, depthTerms: [0.01] }];
    const grid = { west: -193.3, south: 54.2, stepX: 1, stepY: 3.7, columns: 30, rows: 4, height: 9000 };
    const sources = [{ kind: "layers", cells, layers }];
    const byFft = await forwardSphere(engine(), sources, grid, { fields: ALL, method: "fft" });
    const direct = await forwardSphere(engine().exact, sources, grid, {
      fields: ALL,
      method: "direct",
      tolerance: 1e-9,
    });
    expect(byFft.conventions.method).toMatch(/FFT/);
    for (const [i, { values }] of byFft.fields.entries())
      expect(errorOverPeak(values, direct.fields[i].values), ALL[i]).toBeLessThan(tolerance);
  });

  it("listed on a global lattice take the FFT, and the south is not the north's image", async () => {
    const random = randomLcg(0.4);
    const cells = asPoints({ ...globalCells(20), height: 0 });
    const rows = Array.from(cells.x, (lon, i) => [
      lon - 10,
      lon + 10,
      cells.y[i] - 10,
      cells.y[i] + 10,
      -9e4 * random() - 1,
      0,
    ]);
    const source = { ...tesseroids(rows, 0), density: cells.x.map(() => 500 * random() - 200) };
    const grid = { west: -180, south: -90, stepX: 20, stepY: 30, columns: 19, rows: 7, height: 250e3 };
    const fields = ["g_z", "g_n", "g_e", "g_nz"];
    const byFft = await forwardSphere(engine(), [source], grid, { fields, method: "fft" });
    const direct = await forwardSphere(engine().exact, [source], grid, { fields, method: "direct", tolerance: 1e-9 });
    expect(byFft.conventions.method).toMatch(/FFT/);
    for (const [i, { values }] of byFft.fields.entries())
      expect(errorOverPeak(values, direct.fields[i].values)).toBeLessThan(tolerance);
  });

  it("in zones keep to the tolerance, at stations on the terrain of a whole planet", async () => {
    const cells = globalCells(pick(4, 10));
    const top = roughSurface(cells, 0, 6000, 0.2);
    const sources = [
      { kind: "layers", cells, layers: [{ top, bottom: -3000, density: roughSurface(cells, -900, 1500, 0.5) }] },
    ];
    const random = randomLcg(0.7);
    const positions = Array.from({ length: 100 }, () => [720 * random() - 360, 180 * random() - 90, 7000 * random()]);
    const options = { fields: ["g_z", "g_e"], tolerance: 1e-4 };
    const zoned = await forwardSphere(engine(), sources, pointsOf(positions), options);
    const direct = await forwardSphere(engine().exact, sources, pointsOf(positions.slice(0, 25)), {
      ...options,
      tolerance: 1e-6,
    });
    expect(zoned.conventions.method).toMatch(/zones/);
    for (const [i, { values }] of zoned.fields.entries())
      expect(errorOverPeak(values.slice(0, 25), direct.fields[i].values)).toBeLessThan(1e-4);
  });

  it("that are edited follow the direct sum, from kernels made once", async () => {
    const cells = globalCells(pick(6, 18));
    const solver = new SphereSolver(engine(), { cells, height: 10_000, radius });
    onTestFinished(() => solver.dispose());
    const tabulate = engine().tabulateSheets;
    let tables = 0;
    engine().tabulateSheets = (job) => ++tables && tabulate.call(engine(), job);
    onTestFinished(() => {
      engine().tabulateSheets = tabulate;
    });
    const { indices } = sampleNodes(cells);
    for (const seed of [0.1, 0.9]) {
      const layers = [
        { top: -35_000, bottom: roughSurface(cells, -60_000, -15_000, seed), density: -400, signed: true },
      ];
      const { values } = (await solver.solve(layers)).fields[0];
      const stations = pickStations({ ...cells, height: 10_000 }, indices);
      const direct = await forwardSphere(engine().exact, [{ kind: "layers", cells, layers }], stations, {
        fields: ["g_z"],
        radius,
      });
      expect(
        peak(
          minus(
            indices.map((index) => values[index]),
            direct.fields[0].values,
          ),
        ) / peak(values),
      ).toBeLessThan(1e-4);
    }
    expect(tables).toBe(cells.rows / 2);
  });
});

describe("a tesseroid", () => {
  const engine = useEngine();

  it("has the field of its point masses, in the station's frame", async () => {
    const toRadians = Math.PI / 180;
    const [lon, lat] = [40 * toRadians, -25 * toRadians];
    const nodes = volumeNodes((u, v, w) => {
      const [east, north, r] = [(25 + 10 * u) * toRadians - lon, (-20 + 12 * v) * toRadians, radius - 300e3 * w];
      const [x, y, z] = [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)].map(
        (part) => r * part,
      );
      const mass = (200 + 1e-3 * 300e3 * w) * r * r * Math.cos(north) * 120 * toRadians ** 2 * 300e3;
      return [y, z * Math.cos(lat) - x * Math.sin(lat), x * Math.cos(lat) + z * Math.sin(lat), mass];
    });
    const factors = [1, 1e5, 1e5, -1e5, 1e9, 1e9, 1e9, 1e9, -1e9, -1e9];
    const expected = newtonField(nodes, [0, 0, radius + 400e3]).map((value, i) => G * factors[i] * value);
    const source = { ...tesseroids([[25, 35, -20, -8, -300e3, 0]], 200), depthTerms: [Float64Array.of(1e-3)] };
    const result = await forwardSphere(engine(), [source], pointsOf([[40, -25, 400e3]]), {
      fields: ALL,
      radius,
      tolerance: 1e-12,
    });
    expect(worstError(at(result, 0), expected)).toBeLessThan(1e-12);
  });

  it("that is small is a prism, inside and out", async () => {
    const metre = 180 / Math.PI / radius;
    const source = tesseroids([[0, 100 * metre, 0, 80 * metre, -60, 0]], 1000);
    const prism = { kind: "prisms", bounds: Float64Array.of(0, 100, 0, 80, -60, 0), density: source.density };
    for (const [x, y, z] of [
      [30, 20, -10],
      [30, 20, 0],
      [150, -40, 20],
    ]) {
      const curved = await forwardSphere(engine(), [source], pointsOf([[x * metre, y * metre, z]]), {
        fields: ALL,
        radius,
      });
      const flat = await forwardSources(engine(), [prism], pointsOf([[x, y, z]]), { fields: ALL });
      // They differ by their size over the radius.
      expect(worstError(at(curved, 0), at(flat, 0))).toBeLessThan(300 / radius);
    }
  });

  it.each([
    [[0, 1, 10, 5, -1, 0], {}, /Tesseroid 1 needs latitudes from south to north/],
    [[0, 1, 0, 1, 5, 0], {}, /bottom \(5 m\) above its top/],
    [[0, 1, 0, 1, -7e6, 0], {}, /beyond the centre/],
    [[0, 1, 0, 1, -1, 0], { fields: ["b_u"] }, /magnetics are computed only on a flat Earth/],
  ])("is refused with the cause: %j", async (bounds, options, message) => {
    const running = forwardSphere(engine(), [tesseroids([bounds], 1)], pointsOf([[0, 0, 9]]), {
      fields: ["g_z"],
      ...options,
    });
    await expect(running).rejects.toThrow(message);
  });
});
