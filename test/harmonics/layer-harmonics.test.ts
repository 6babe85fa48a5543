import { expect, test } from "vitest";
import { coefficientIndex } from "../../src/data/harmonic-model.ts";
import { LayerHarmonics, layerHarmonics } from "../../src/harmonics/layer-harmonics.ts";
import { gaussLegendre } from "../../src/numerics/gauss-legendre.ts";
import { legendreColumn } from "../../src/numerics/legendre.ts";
import { describeOnBothEngines } from "../support/engines.ts";

const G = 6.6743e-11;
const RAD = Math.PI / 180;
const BODY = { radius: 6371000, gm: 3.986004418e14 };
const globe = (step) => ({
  west: step / 2 - 180,
  south: step / 2 - 90,
  stepX: step,
  stepY: step,
  columns: 360 / step,
  rows: 180 / step,
});
const onCells = (cells, value) =>
  Float64Array.from({ length: cells.columns * cells.rows }, (_, i) =>
    value(cells.west + (i % cells.columns) * cells.stepX, cells.south + Math.floor(i / cells.columns) * cells.stepY),
  );
const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const misfit = (model, { c, s }) =>
  Math.max(peak(model.c.map((v, i) => v - c[i])), peak(model.s.map((v, i) => v - s[i]))) / peak(c);

function integral(from, to, count, value) {
  const { nodes, weights } = gaussLegendre(count);
  return nodes.reduce((sum, node, i) => sum + weights[i] * (to - from) * value(from + (to - from) * node), 0);
}

/** The definition, cell by cell. */
function byQuadrature({ cells, layers }, maxDegree) {
  const [c, s] = [0, 1].map(() => new Float64Array(coefficientIndex(maxDegree + 1, 0)));
  const column = new Float64Array(maxDegree + 1);
  const { nodes, weights } = gaussLegendre(30);
  for (const { top, bottom, density, depthTerms = [], compactionDepth = Infinity } of layers) {
    for (let cell = 0; cell < top.length; cell++) {
      if (Number.isNaN(top[cell])) continue;
      const lon = (cells.west + (cell % cells.columns) * cells.stepX) * RAD;
      const lat = cells.south + Math.floor(cell / cells.columns) * cells.stepY;
      const [south, north] = [Math.max(-90, lat - cells.stepY / 2) * RAD, Math.min(90, lat + cells.stepY / 2) * RAD];
      const law = (d) =>
        depthTerms.reduce((sum, term, k) => sum + term * d ** (k + 1), density) * Math.exp(-d / compactionDepth);
      const radial = column.map((_, n) =>
        integral(bottom, top[cell], 60, (h) => law(top[cell] - h) * (1 + h / BODY.radius) ** (n + 2)),
      );
      for (let m = 0; m <= maxDegree; m++) {
        const width = m === 0 ? cells.stepX * RAD : (2 * Math.sin((m * cells.stepX * RAD) / 2)) / m;
        for (const [i, node] of nodes.entries()) {
          const phi = south + (north - south) * node;
          legendreColumn(m, maxDegree, Math.sin(phi), Math.cos(phi), column);
          const area = width * weights[i] * (north - south) * Math.cos(phi);
          for (let n = m; n <= maxDegree; n++) {
            const size = (G * BODY.radius ** 2 * radial[n] * area * column[n]) / (BODY.gm * (2 * n + 1));
            c[coefficientIndex(n, m)] += size * Math.cos(m * lon);
            s[coefficientIndex(n, m)] += size * Math.sin(m * lon);
          }
        }
      }
    }
  }
  return { c, s };
}

describeOnBothEngines("the harmonics of layers", ({ engine, pick }) => {
  const tolerance = pick(1e-12, 2e-6);

  test.each([
    ["a shell", globe(10), -100e3],
    ["a shell with cells on the poles", { ...globe(10), south: -90, rows: 19 }, -100e3],
    ["a whole ball", globe(30), -BODY.radius],
  ])("%s has its mass in degree 0, and nothing else", async (_, cells, bottom) => {
    const layers = [{ top: 0, bottom, density: 1000 }];
    const { c, s } = await layerHarmonics(engine(), { cells, layers }, { ...BODY, maxDegree: 40 });
    const mass = (4 / 3) * Math.PI * 1000 * (BODY.radius ** 3 - (BODY.radius + bottom) ** 3);
    expect(Math.abs((c[0] * BODY.gm) / (G * mass) - 1)).toBeLessThan(tolerance);
    expect(Math.max(peak(c.subarray(1)), peak(s)) / c[0]).toBeLessThan(tolerance);
  });

  test("a polar cap follows its closed form, far beyond the degree of its cells", async () => {
    const [maxDegree, top, bottom] = [pick(400, 90), 9e3, -70e3];
    const cells = { ...globe(5), south: 62.5, rows: 6 };
    const layers = [{ top, bottom, density: 2670 }];
    const { c } = await layerHarmonics(engine(), { cells, layers }, { ...BODY, maxDegree });
    const t = Math.sin(60 * RAD);
    const p = [1, t];
    for (let n = 2; n <= maxDegree + 1; n++) p[n] = ((2 * n - 1) * t * p[n - 1] - (n - 1) * p[n - 2]) / n;
    for (let n = 1; n <= maxDegree; n++) {
      const radial = ((1 + top / BODY.radius) ** (n + 3) - (1 + bottom / BODY.radius) ** (n + 3)) / (n + 3);
      const size = (2 * Math.PI * G * 2670 * BODY.radius ** 3 * radial) / (BODY.gm * (2 * n + 1) ** 1.5);
      // Against the degree's own size: the difference of the polynomials is of the order of 1/√n.
      const error = Math.abs(c[coefficientIndex(n, 0)] / size - (p[n - 1] - p[n + 1])) * Math.sqrt(n);
      expect(error, `degree ${n}`).toBeLessThan(pick(1e-10, 1e-4));
    }
  });

  test("a region across the date line, with gaps, depth laws and a signed relief, equals quadrature", async () => {
    const cells = { west: 171.3, south: -41.1, stepX: 7.1, stepY: 11.3, columns: 4, rows: 3 };
    const relief = (level, size) =>
      onCells(cells, (x, y) => (x > 190 && y > -20 ? Number.NaN : level + size * Math.sin(x * y)));
    const layers = [
      { top: relief(0, 3e3), bottom: -9e3, density: -500, compactionDepth: 2500 },
      { top: relief(-35e3, 20e3), bottom: -35e3, density: 400, depthTerms: [1e-3], signed: true },
      { top: relief(-600e3, 50e3), bottom: -2900e3, density: 0, depthTerms: [2e-5, -1e-11] },
    ];
    const model = await layerHarmonics(engine(), { cells, layers }, { ...BODY, maxDegree: 45 });
    expect(misfit(model, byQuadrature({ cells, layers }, 45))).toBeLessThan(tolerance);
  });

  test("edits, also after a cancelled one, give what a fresh start gives", async () => {
    const [cells, settings] = [globe(10), { ...BODY, maxDegree: 17 }];
    const moho = (bump) => [
      {
        top: onCells(cells, (x, y) => -35e3 + 9e3 * Math.sin(x + y) + (Math.hypot(x - 40, y - 20) < 15 ? bump : 0)),
        bottom: -60e3,
        density: 400,
      },
    ];
    const solver = new LayerHarmonics(engine(), { ...settings, cells });
    await solver.solve(moho(0));
    const controller = new AbortController();
    const cancelled = solver.solve(moho(-700), { signal: controller.signal });
    controller.abort();
    await expect(cancelled).rejects.toThrow();
    for (const layers of [moho(0), moho(-900), moho(-900), moho(25e3), [{ ...moho(25e3)[0], depthTerms: [0.01] }]]) {
      const fresh = await layerHarmonics(engine(), { cells, layers }, settings);
      expect(misfit(await solver.solve(layers), fresh)).toBeLessThan(pick(1e-14, 1e-6));
    }
    expect(peak((await solver.solve([])).c)).toBe(0);
  });

  test.each([
    [{ ...globe(10), columns: 37 }, { top: 0, bottom: -1 }, /more than 360°/],
    [{ ...globe(10), south: 0 }, { top: 0, bottom: -1 }, /between -90 and 90/],
    [globe(10), { top: 0, bottom: 30e3 }, /bottom \(30000 m\) above its top \(0 m\) at longitude -175, latitude -85/],
    [globe(10), { top: 0, bottom: -7e6 }, /below the centre/],
  ])("refuses malformed layers (%#)", async (cells, layer, message) => {
    const layers = [{ density: 1, ...layer }];
    await expect(layerHarmonics(engine(), { cells, layers }, { ...BODY, maxDegree: 4 })).rejects.toThrow(message);
  });
});
