import { describe, expect, it } from "vitest";
import { FORMULA_HELP, parseFormula } from "../../../src/forward/bodies/formula.ts";
import { VARIABLES } from "../../../src/forward/bodies/formula-terms.ts";
import { InputError } from "../../../src/numerics/errors.ts";

const evaluate = (text) => parseFormula(text).evaluate({ x: [3], y: [-4], z: [-1500] }, -500)[0];

describe("a formula", () => {
  it.each([
    ["1 + 2*3 - 8/4/2", 6],
    ["10 - 3 - 2", 5],
    ["-x^2", -9],
    ["2^3^2", 512],
    ["2**-1 * 4", 2],
    ["+.5e1 + 1.E-1", 5.1],
    ["z + depth", 0],
    ["below_top", 1000],
    ["300 - 40*Depth_km + below_top_km + 1000*x_km", 244],
    ["hypot(x, y, 12)", 13],
    ["min(x, y, 7) + max(x, y) + clamp(x, 0, 1) + mod(y, 3)", 2],
    ["ln(e) + log(e) + log10(1000) + cos(pi)", 4],
    ["x > 0 and y > 0 or not x == 3", 0],
    ["x >= 3 && y != 3 || 0", 1],
    ["depth < 1000 ? 1 : depth < 2000 ? 2 : 3", 2],
    ["100*(x > 0) + 10*(y > 0)", 100],
    ["if(y > 0, sqrt(y), 7)", 7],
    ["y > 0 and sqrt(y) > 1", 0],
    ["2 × x − 1e−1 · 10\n", 5],
  ])("reads %j as %d", (text, value) => {
    expect(evaluate(text)).toBeCloseTo(value, 12);
  });

  it("does not let a comparison hide what is not a number", () => {
    expect(evaluate("sqrt(y) > 1 ? 1 : 2")).toBeNaN();
  });

  it("evaluates arrays, and leaves them as they were", () => {
    const points = { x: Float64Array.of(1, 2), y: Float64Array.of(3, 4), z: Float64Array.of(5, 6) };
    expect([...parseFormula("x*y + x").evaluate(points, 0)]).toEqual([4, 10]);
    expect([...points.x]).toEqual([1, 2]);
  });

  it.each([
    ["", /empty/],
    ["2x", /column 2: an operator is missing before "x"/],
    ["2,5*x", /column 2: .*decimals with a point/],
    ["x = 3", /column 3: .*==/],
    ["(x + 1", /column 7: "\)" is missing/],
    ["x + 1)", /column 6: "\)" is not expected/],
    ["x *", /column 4: .*missing at the end/],
    ["1 + dept", /column 5: unknown name "dept".*depth/],
    ["erf(x)", /column 1: unknown function "erf".*sqrt/],
    ["sin x", /column 5: sin needs brackets/],
    ["1 + pow(x)", /column 5: pow takes 2 arguments, not 1/],
    ["0 < x < 5", /column 7: join two comparisons/],
    ["x > 0 ? 1", /":" is missing/],
    ["1e999", /too large/],
    ["constructor", /unknown name/],
    ["Math.sin(x)", /unknown name "math"/],
    [`${"(".repeat(60)}x${")".repeat(60)}`, /nested more than 40/],
    [`${"-".repeat(900)}x`, /nested more than 40/],
    ["x+".repeat(600), /limit is 1000/],
  ])("refuses %j", (text, message) => {
    expect(() => parseFormula(text)).toThrow(InputError);
    expect(() => parseFormula(text)).toThrow(message);
  });

  it("has help that names every variable", () => {
    for (const name of VARIABLES.keys()) expect(FORMULA_HELP).toContain(name.replace(/.*_km/, "_km"));
  });
});
