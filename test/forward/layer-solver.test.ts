import { describe, expect, it } from "vitest";
import { LayerSolver } from "../../src/forward/layer-solver.ts";
import { closedFormLayers } from "../support/closed-form-prism.ts";
import { describeOnBothEngines, useEngine } from "../support/engines.ts";
import { cellsOf, sampleNodes, twoLayers } from "../support/layer-stacks.ts";
import { errorOverPeak, minus, peak } from "../support/measures.ts";

/** mGal per metre and kg/m³. */
const SLAB = 2 * Math.PI * 6.6743e-11 * 1e5;

const solve = async (solver, layers, task) => (await solver.solve(layers, task)).fields[0].values;

async function solveOnce(engine, geometry, layers) {
  const solver = new LayerSolver(engine, geometry);
  return solve(solver, layers).finally(() => solver.dispose());
}

function lowered(layers, first, end, metres) {
  const bottom = layers[1].bottom.map((level, cell) => (cell >= first && cell < end ? level - metres : level));
  return [layers[0], { ...layers[1], bottom }];
}

describeOnBothEngines("a layer being edited", ({ engine, backend }) => {
  const { cells, layers } = twoLayers(cellsOf(24, 20));
  const edits = [
    (now) => now,
    (now) => lowered(now, 200, 210, 700),
    (now) => now,
    (now) => lowered(now, 0, 30, 400),
    (now) => [{ ...now[0], density: -250 }, now[1]],
    // Beyond the room left for dragging, and then above the stations.
    (now) => lowered(now, 300, 305, 30_000),
    (now) => [{ ...now[0], top: 400 }, now[1]],
    (now) => [now[1]],
  ];

  it("stays within 1e-5 of the peak of a direct sum, edit after edit", async () => {
    const solver = new LayerSolver(engine(), { cells, height: 0 });
    const { indices, positions } = sampleNodes({ ...cells, height: 0 });
    let now = layers;
    for (const edit of edits) {
      now = edit(now);
      const { values, errorEstimate } = (await solver.solve(now)).fields[0];
      const exact = positions.map((position) => closedFormLayers({ cells, layers: now }, "g_z", position));
      expect(
        peak(
          minus(
            indices.map((i) => values[i]),
            exact,
          ),
        ) / peak(values),
      ).toBeLessThan(1e-5);
      expect(errorEstimate > 0 && errorEstimate < 1e-5 * peak(values)).toBe(backend === "gpu");
    }
    solver.dispose();
  });

  it("equals a fresh solution when continued and filtered", async () => {
    const geometry = { cells, height: 500, continueEdges: true, wavelengths: { shortest: 600 } };
    const solver = new LayerSolver(engine(), geometry);
    let now = layers;
    for (const edit of edits.slice(0, 5)) {
      now = edit(now);
      expect(errorOverPeak(await solve(solver, now), await solveOnce(engine().exact, geometry, now))).toBeLessThan(
        1e-5,
      );
    }
    solver.dispose();
  });
});

describe("comparing like with like", () => {
  const engine = useEngine();

  it("makes a flat layer Bouguer's slab right up to the corners", async () => {
    const geometry = { cells: cellsOf(16, 12), height: 1000, continueEdges: true };
    const values = await solveOnce(engine(), geometry, [{ top: -30_000, bottom: -35_000, density: -400 }]);
    expect(
      errorOverPeak(
        values,
        values.map(() => -400 * 5000 * SLAB),
      ),
    ).toBeLessThan(1e-6);
  });

  it("removes the edge effect of a step that runs out of the region", async () => {
    const cells = cellsOf(128, 128, 1000);
    const bottom = Float64Array.from({ length: 128 * 128 }, (_, cell) => (cell % 128 < 64 ? -1000 : -1200));
    // A thin half-slab at depth d attracts with 2Gρt(π/2 + atan(x/d)).
    const exact = bottom.map(
      (_, cell) => 200 * 500 * SLAB * (0.5 + Math.atan((1000 * ((cell % 128) - 63.5)) / 1100) / Math.PI),
    );
    const error = async (continueEdges) =>
      errorOverPeak(
        await solveOnce(engine(), { cells, height: 0, continueEdges }, [{ top: -1000, bottom, density: 500 }]),
        exact,
      );
    expect(await error(true)).toBeLessThan(0.02);
    expect(await error(false)).toBeGreaterThan(0.4);
  });

  it("passes the waves inside the band, at their upward-continued size, and no others", async () => {
    const cells = cellsOf(128, 128, 1000);
    // Under a bell, so that each wave has a narrow spectrum and no edge.
    const wave = (wavelength) =>
      Float64Array.from({ length: 128 * 128 }, (_, cell) => {
        const [x, y] = [(cell % 128) - 64, Math.floor(cell / 128) - 64];
        return 100 * Math.cos((2000 * Math.PI * x) / wavelength) * Math.exp(-(x * x + y * y) / 24 ** 2);
      });
    const centre = async (wavelength) => {
      const geometry = { cells, height: 0, continueEdges: true, wavelengths: { shortest: 6000, longest: 16_000 } };
      const values = await solveOnce(engine(), geometry, [{ top: -995, bottom: -1005, density: wave(wavelength) }]);
      const k = (2 * Math.PI) / wavelength;
      const cellAverage = Math.sin(500 * k) / (500 * k);
      return values[64 * 128 + 64] / (100 * 10 * SLAB * Math.exp(-1000 * k) * cellAverage);
    };
    expect(await centre(9000)).toBeCloseTo(1, 2);
    expect(Math.abs(await centre(4000))).toBeLessThan(0.01);
    expect(Math.abs(await centre(50_000))).toBeLessThan(0.01);
  });
});
