import { describe, expect, it } from "vitest";
import { pickStations } from "../../src/data/stations.ts";
import { FORWARD_FIELDS } from "../../src/forward/fields.ts";
import { forwardLayers } from "../../src/forward/forward-layers.ts";
import { closedFormLayers } from "../support/closed-form-prism.ts";
import { bareGpuEngine, describeOnBothEngines, useEngine } from "../support/engines.ts";
import { cellsOf, roughSurface, sampleNodes, twoLayers } from "../support/layer-stacks.ts";
import { errorOverPeak, minus, peak } from "../support/measures.ts";

const ALL_FIELDS = FORWARD_FIELDS.filter(({ isMagnetic }) => !isMagnetic).map(({ name }) => name);

/** Runs a grid by FFT, and returns each field's error against the closed form, over its peak. */
async function fftErrors(engine, stack, grid, names, samples) {
  const { fields, conventions } = await forwardLayers(engine, stack, grid, { fields: names, method: "fft" });
  expect(conventions.method).toMatch(/FFT/);
  const { indices, positions } = sampleNodes(grid, samples);
  return fields.map(({ name, values }) => {
    const exact = positions.map((position) => closedFormLayers(stack, name, position));
    return (
      peak(
        minus(
          indices.map((i) => values[i]),
          exact,
        ),
      ) / peak(values)
    );
  });
}

describeOnBothEngines("layers", ({ engine, pick }) => {
  it("of 512 × 512 cells are within 1e-5 of the peak of a direct prism sum", async () => {
    const cells = cellsOf(512, 512);
    const stack = { cells, layers: [{ top: -2000, bottom: roughSurface(cells, -4000, -2000, 0.5), density: 300 }] };
    expect(peak(await fftErrors(engine(), stack, { ...cells, height: 0 }, ["g_z"], 3))).toBeLessThan(1e-5);
  });

  it("reaching up to the stations are too, in all ten fields", async () => {
    const stack = twoLayers(cellsOf(27, 20, 100, 140));
    const errors = await fftErrors(engine(), stack, { ...stack.cells, height: 0 }, ALL_FIELDS);
    for (const [i, error] of errors.entries()) expect(error, ALL_FIELDS[i]).toBeLessThan(1e-5);
  });

  it.each([
    [
      "shifted and wider",
      { west: 499_177, south: 4_099_533, stepX: 100, stepY: 100, columns: 45, rows: 30, height: 150 },
    ],
    [
      "three times coarser",
      { west: 500_050, south: 4_100_050, stepX: 300, stepY: 300, columns: 12, rows: 9, height: 20 },
    ],
    [
      "finer, on the cells' edges",
      { west: 500_000, south: 4_100_000, stepX: 50, stepY: 150, columns: 61, rows: 17, height: -1 },
    ],
    [
      "inside the mass",
      { west: 500_050, south: 4_100_050, stepX: 100, stepY: 100, columns: 30, rows: 24, height: -2000 },
    ],
  ])("match it on a grid that is %s", async (_name, grid) => {
    expect(peak(await fftErrors(engine(), twoLayers(cellsOf(30, 24)), grid, ["g_z", "g_e"]))).toBeLessThan(1e-5);
  });

  it("match it at scattered points above, beside and inside, in all ten fields", async () => {
    const stack = twoLayers(cellsOf(12, 9));
    const points = {
      x: [500_333, 497_000, 500_610, 501_010],
      y: [4_100_420, 4_103_000, 4_100_777, 4_100_130],
      z: [3, -500, -20, -4400],
    };
    const { fields, warnings } = await forwardLayers(engine(), stack, points, { fields: ALL_FIELDS });
    for (const { name, values } of fields) {
      const exact = points.x.map((x, i) => closedFormLayers(stack, name, [x, points.y[i], points.z[i]]));
      expect(errorOverPeak(values, exact), name).toBeLessThan(pick(1e-10, 1e-5));
    }
    expect(warnings).toEqual([
      expect.stringMatching(/^Inside the mass: 2 of 4 stations, first \(500610, 4100777, -20\)/),
    ]);
  });

  it("with a cubic density, crossing surfaces and gaps agree between FFT and prisms", async () => {
    const cells = cellsOf(24, 24);
    const bottom = roughSurface(cells, -4000, -10, 0.7).fill(NaN, 100, 130);
    const layer = { top: -1500, bottom, density: -500, depthTerms: [0.2, -4e-5, 3e-9], signed: true };
    const grid = { ...cells, height: 0 };
    const { indices } = sampleNodes(grid, 12);
    const run = async (on, stations) =>
      (await forwardLayers(on, { cells, layers: [layer] }, stations, { fields: ["g_z"] })).fields[0].values;
    const byFft = await run(engine(), grid);
    expect(
      errorOverPeak(
        indices.map((i) => byFft[i]),
        await run(engine().exact, pickStations(grid, indices)),
      ),
    ).toBeLessThan(1e-5);
  });
});

describe("layers", () => {
  const engine = useEngine();
  const tinyBindings = useEngine(() => bareGpuEngine({ bindingBytes: 40_000 }));

  it("tend to Bouguer's slab, with density counted down from the top", async () => {
    const stack = {
      cells: { ...cellsOf(1, 1, 1e10), west: 0, south: 0 },
      layers: [{ top: -100, bottom: -1100, density: 2000, depthTerms: [0.6] }],
    };
    const { fields } = await forwardLayers(engine(), stack, { x: [0], y: [0], z: [0] }, { fields: ["g_z"] });
    // 0.0419359 mGal per metre and g/cm³, at a mean density of 2.3.
    expect(fields[0].values[0]).toBeCloseTo(41.9359 * 2.3, 3);
  });

  it("have gradients on a flat top, and blank them only where cells differ", async () => {
    const stack = { cells: { ...cellsOf(2, 1), west: 50, south: 0 }, layers: [{ top: 0, bottom: -80, density: 1000 }] };
    const points = { x: [50, 100, 200], y: [0, 0, 0], z: [0, 0, 0] };
    const { fields, warnings } = await forwardLayers(engine(), stack, points, { fields: ["g_zz", "g_z"] });
    for (const i of [0, 1])
      expect(fields[0].values[i]).toBeCloseTo(closedFormLayers(stack, "g_zz", [points.x[i], 0, 1e-9]), 6);
    expect(fields[0].values[2]).toBeNaN();
    expect(fields[1].values[2]).toBeCloseTo(closedFormLayers(stack, "g_z", [200, 0, 0]), 10);
    expect(warnings).toEqual([expect.stringMatching(/side or edge.*1 of 3 stations/)]);
  });

  it("give the same on a GPU that must tile them", async () => {
    const stack = twoLayers(cellsOf(30, 24));
    expect(peak(await fftErrors(tinyBindings(), stack, { ...stack.cells, height: 300 }, ["g_z"]))).toBeLessThan(1e-5);
  });

  it.each([
    [
      { top: 1000, bottom: 3000, density: 1 },
      /bottom \(3000 m\) above its top \(1000 m\) at easting 500050.*positive up/,
    ],
    [{ top: 0, bottom: new Float64Array(3), density: 1 }, /one for each of 2 × 2 cells/],
    [{ top: 0, bottom: -Infinity, density: 1 }, /infinite value/],
  ])("are refused when malformed: %#", async (layer, message) => {
    const cells = cellsOf(2, 2);
    await expect(
      forwardLayers(engine(), { cells, layers: [layer] }, { ...cells, height: 0 }, { fields: ["g_z"] }),
    ).rejects.toThrow(message);
  });
});
