import { describe, expect, it, onTestFinished, vi } from "vitest";
import { kaulaModel } from "../../scripts/kaula.ts";
import { QUICK_CHECKS } from "../../src/engine/check/cases.ts";
import { runChecks } from "../../src/engine/check/run-checks.ts";
import { CpuEngine } from "../../src/engine/cpu/cpu-engine.ts";
import { preferGpu } from "../../src/engine/create-engine.ts";
import { FailoverEngine } from "../../src/engine/failover-engine.ts";
import { findAdapter } from "../../src/engine/gpu/adapter.ts";
import { ALGEBRA_SHADERS, SHADERS } from "../../src/engine/gpu/shaders.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { asHardware, bareGpuEngine, useEngine } from "../support/engines.ts";

/** One plausible fault for each shader. */
const FAULTS = {
  // What a compiler that simplifies the difference form would do: 1 − sin φ from a rounded sin φ.
  legendre: ["factor.z * w", "factor.z * (1.0 - round((1.0 - w) * 0x1p24f) * 0x1p-24f)"],
  faces: ["1.0 / 3.0 + s * (0.2 + s * (1.0 / 7.0", "0.332 + s * (0.2 + s * (1.0 / 7.0"],
  fft: ["0.30901699437494745", "0.3089"],
  spreadOrders: ["v.z + v.y", "v.z - v.y"],
  writeRows: ["= value.y", "= value.x"],
  sumAtLongitude: ["xx / 40320.0", "xx / 403.20"],
  multiplySpectra: ["index % params.length", "index % (params.length - 1u)"],
  padPlanes: ["x < params.columns", "x <= params.columns"],
  sumProducts: ["sum += ", "sum = "],
  cropPlanes: ["[part % 2u]", "[0]"],
  spreadProducts: ["-1.0", "1.0"],
  pointMasses: ["3.0 * unit.x * unit.y", "3.0 * unit.x * unit.z"],
  projectHarmonics: ["own[1] - own[3]", "own[1] + own[3]"],
  combineColumns: ["column += params.slices", "column += params.slices + 1u"],
  dotColumns: ["half > 0u", "half > 1u"],
  normalizeVector: ["sqrt(sum)", "sqrt(sum) * 1.0001"],
  sparseProduct: ["row] += sum", "row] = sum"],
  weighVector: ["] - kept", "] + kept"],
  prisms: ["0.199937716", "0.1995"],
};

function withFault(name) {
  const [right, wrong] = FAULTS[name];
  expect(SHADERS[name]).toContain(right);
  return { shaders: { ...SHADERS, [name]: SHADERS[name].replaceAll(right, wrong) } };
}

describe("the device check", () => {
  const cpu = useEngine();

  it.each(Object.keys(ALGEBRA_SHADERS))("catches a fault in %s before the first inversion", async (name) => {
    const onFallback = vi.fn();
    const engine = new FailoverEngine(await bareGpuEngine(withFault(name)), onFallback);
    onTestFinished(() => engine.dispose());
    expect(await engine.holdArrays(async ({ epsilon }) => epsilon).use({}, async (own) => own)).toBe(Number.EPSILON);
    expect(onFallback).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/"Golub–Kahan steps" is off by/));
  });

  it.each(Object.keys(SHADERS).filter((name) => !(name in ALGEBRA_SHADERS)))("catches a fault in %s", async (name) => {
    const gpu = await bareGpuEngine(withFault(name));
    onTestFinished(() => [gpu, gpu.exact].forEach((engine) => void engine.dispose()));
    // The costly first check is left out where another can tell.
    const checks = name === "legendre" ? QUICK_CHECKS.slice(0, 1) : QUICK_CHECKS.slice(1);
    expect((await runChecks(gpu, checks, {})).some(({ passed }) => !passed)).toBe(true);
  });

  it("lets a sound GPU compute", async () => {
    const onFallback = vi.fn();
    const engine = await preferGpu(await CpuEngine.create(2), { onFallback }, asHardware);
    onTestFinished(() => engine.dispose());
    expect([engine.backend, engine.label, onFallback.mock.calls]).toEqual(["gpu", "GPU f32", []]);
  });

  it("puts the CPU in the place of a wrong GPU, and says why", async () => {
    const onFallback = vi.fn();
    const engine = await preferGpu(cpu(), { onFallback }, asHardware, withFault("legendre"));
    expect(onFallback).toHaveBeenCalledExactlyOnceWith(
      expect.stringMatching(/failed its check: "Degree 2190 near the poles" is off by/),
    );
    const { conventions } = await synthesize(
      engine,
      kaulaModel(8),
      { x: [0], y: [0], z: [0] },
      { functionals: ["potential_ell"] },
    );
    expect(conventions.engine).toMatch(/^CPU f64/);
  });

  it("fails when a GPU that was asked for cannot compile a shader", async () => {
    const shaders = { ...SHADERS, fft: "not WGSL" };
    await expect(preferGpu(await CpuEngine.create(1), { backend: "gpu" }, findAdapter, { shaders })).rejects.toThrow(
      /failed its check/,
    );
  });

  it("passes over a software adapter unless it is asked for", async () => {
    const onFallback = vi.fn();
    const software = async () => ({ ...(await findAdapter()), isSoftware: true });
    expect(await preferGpu(cpu(), { onFallback }, software)).toBe(cpu());
    expect(onFallback).toHaveBeenCalledExactlyOnceWith(expect.stringMatching(/software/));
  });
});
