import { describe, expect, it, onTestFinished, vi } from "vitest";
import { kaulaModel } from "../../scripts/kaula.ts";
import { FailoverEngine } from "../../src/engine/failover-engine.ts";
import { LayerSolver } from "../../src/forward/layer-solver.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { bareGpuEngine } from "../support/engines.ts";
import { cellsOf, twoLayers } from "../support/layer-stacks.ts";
import { errorOverPeak } from "../support/measures.ts";

const model = kaulaModel(60);
const GRID = { west: -180, south: -90, stepX: 3, stepY: 3, columns: 121, rows: 61, height: 0 };
const OPTIONS = { functionals: ["gravity_anomaly_sa"] };

async function open(options) {
  const gpu = await bareGpuEngine(options);
  const onFallback = vi.fn();
  const engine = new FailoverEngine(gpu, onFallback);
  onTestFinished(() => engine.dispose());
  return { engine, device: gpu.context.device, onFallback };
}

async function expectExactResult(engine, task = {}) {
  const { fields, conventions } = await synthesize(engine, model, GRID, { ...OPTIONS, ...task });
  expect(fields).toEqual((await synthesize(engine.exact, model, GRID, OPTIONS)).fields);
  expect(conventions.engine).toMatch(/^CPU f64/);
}

describe("a GPU that fails", () => {
  it("in the middle of a grid leaves a whole f64 result", async () => {
    const { engine, device, onFallback } = await open({ bindingBytes: 8192 });
    await expectExactResult(engine, { onProgress: () => device.destroy() });
    expect(onFallback).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/The GPU failed.*The CPU has taken over/));
  });

  it("to allocate does so too", async () => {
    const { engine, device, onFallback } = await open();
    const createBuffer = device.createBuffer.bind(device);
    device.createBuffer = (descriptor) =>
      createBuffer({ ...descriptor, size: descriptor.size > 20_000 ? 2 ** 40 : descriptor.size });
    await expectExactResult(engine);
    expect(onFallback).toHaveBeenCalledOnce();
  });

  it("between two strokes loses neither", async () => {
    const { engine, device } = await open();
    const { cells, layers } = twoLayers(cellsOf(16, 12));
    const geometry = { cells, height: 200, continueEdges: true };
    const solver = new LayerSolver(engine, geometry);
    await solver.solve(layers);
    device.destroy();
    const edited = [layers[0], { ...layers[1], bottom: layers[1].bottom.with(70, -7000) }];
    const [actual, fresh] = [await solver.solve(edited), await new LayerSolver(engine.exact, geometry).solve(edited)];
    expect(errorOverPeak(actual.fields[0].values, fresh.fields[0].values)).toBeLessThan(1e-6);
    expect(engine.backend).toBe("cpu");
  });
});

describe("a sound GPU", () => {
  it("is kept after a cancellation", async () => {
    const { engine, onFallback } = await open();
    await expect(synthesize(engine, model, GRID, { ...OPTIONS, signal: AbortSignal.abort() })).rejects.toThrow(
      /aborted/,
    );
    expect([engine.backend, onFallback.mock.calls]).toEqual(["gpu", []]);
  });

  it("receives a model once, whatever the settings, and reuses its buffers", async () => {
    const { engine, device } = await open();
    const large = kaulaModel(200);
    const point = { x: [10], y: [5], z: [0] };
    const writes = vi.spyOn(device.queue, "writeBuffer");
    const bytesWritten = async (of, options) => {
      writes.mockClear();
      await synthesize(engine, of, point, options);
      return writes.mock.calls.reduce((sum, call) => sum + call[2].byteLength, 0);
    };
    expect(await bytesWritten(large, OPTIONS)).toBeGreaterThan(8 * large.c.length);
    const other = {
      functionals: ["potential_ell"],
      minDegree: 9,
      maxDegree: 150,
      ellipsoid: "grs80",
      tideSystem: "mean_tide",
    };
    expect(await bytesWritten({ ...large, gm: 3.986e14 }, other)).toBeLessThan(2000);
    const allocations = vi.spyOn(device, "createBuffer");
    await bytesWritten(large, OPTIONS);
    expect(allocations).not.toHaveBeenCalled();
  });
});
