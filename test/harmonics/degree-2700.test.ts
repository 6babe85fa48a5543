// The self-tests of Holmes and Featherstone (2002), run through the CPU engine itself.
import { describe, expect, it } from "vitest";
import { coefficientCount } from "../../src/data/harmonic-model.ts";
import { CpuEngine } from "../../src/engine/cpu/cpu-engine.ts";
import { synthesize } from "../../src/harmonics/synthesize.ts";
import { useEngine } from "../support/engines.ts";
import { allFunctions, byColatitude } from "../support/legendre-tables.ts";

const N = 2700;
const zeros = new Float64Array(coefficientCount(N));

/** Σ c·P̄nm at a colatitude. A second station at another height selects the kernel for varying radius. */
async function weightedSum(engine, c, colatitude, varyRadius = false) {
  const model = { name: "unit", maxDegree: N, gm: 1, radius: 1, c, s: zeros };
  const stations = { x: [0, 0], y: [90 - colatitude, 0], z: [0, varyRadius ? 0.5 : 0] };
  const { fields } = await synthesize(engine, model, stations, { functionals: ["potential_ell"] });
  engine.release(model);
  return fields[0].values[0];
}

/** The coefficients whose plain sum is Σ c·dP̄/dθ. */
const ofDerivative = (c) => byColatitude(N, c, -1);

describe.each([
  ["relaxed multiply-add", true],
  ["plain SIMD", false],
])("sums to degree 2700, %s", (_build, relaxed) => {
  const engine = useEngine(() => CpuEngine.create(2, relaxed));
  const ones = new Float64Array(zeros.length).fill(1);

  // From 80-bit arithmetic.
  it.each([
    [0, 132346.023149, null],
    [1, 187733.748287, 328418.761948],
    [45, 157388.11926, -80086.2256955],
    [90, 14397.8572032, -526017.239416],
    [135, 1.18895804073, -1391.38061276],
    [179, -2.74092646131, -3524.92597944],
  ])("unit coefficients at colatitude %i° hold to 1e-9", async (colatitude, sum, derivativeSum) => {
    for (const varyRadius of [false, true]) {
      expect.soft(Math.abs((await weightedSum(engine(), ones, colatitude, varyRadius)) / sum - 1)).toBeLessThan(1e-9);
    }
    if (derivativeSum === null) return;
    expect(Math.abs((await weightedSum(engine(), ofDerivative(ones), colatitude)) / derivativeSum - 1)).toBeLessThan(
      1e-9,
    );
  });

  it.each([1, 20, 45, 90, 110, 179])("squares at colatitude %i° hold to 1e-11", async (colatitude) => {
    const functions = allFunctions(N, colatitude);
    expect.soft(Math.abs((await weightedSum(engine(), functions, colatitude)) / 7295401 - 1)).toBeLessThan(1e-11);
    const derivatives = ofDerivative(byColatitude(N, functions));
    expect(Math.abs((await weightedSum(engine(), derivatives, colatitude)) / 13305717113850 - 1)).toBeLessThan(1e-11);
  });
});
