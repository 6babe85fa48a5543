import { expect, it } from "vitest";
import reference from "../reference/prism.json";
import { describeOnBothEngines } from "../support/engines.ts";
import { minus, peak } from "../support/measures.ts";

const TENSOR = ["xx", "yy", "zz", "xy", "xz", "yz"];

describeOnBothEngines("a prism with polynomial density", ({ engine, pick }) => {
  const tolerance = pick(reference.comparison.f64, reference.comparison.f32);

  it.each(reference.cases)("matches the 30-digit quadrature: $id, $kind, degree $degree", async (known) => {
    const [x, y, z] = known.point.map((value) => [value]);
    const job = {
      bounds: Float64Array.from(known.prism),
      densities: Float64Array.from(known.density),
      densityTerms: known.density.length,
      stations: { x, y, z },
    };
    const field = (await engine().sumDirectly({ ...job, verticalOnly: false }, {})).map((value) => value * reference.G);
    const vertical = (await engine().sumDirectly({ ...job, verticalOnly: true }, {}))[3] * reference.G;

    const longestSide = Math.max(...[0, 2, 4].map((axis) => known.prism[axis + 1] - known.prism[axis]));
    const attraction = peak(known.g) || known.V / longestSide;
    expect(Math.abs(field[0] / known.V - 1)).toBeLessThan(tolerance);
    expect(peak(minus([...field.subarray(1, 4), vertical], [...known.g, known.g[2]])) / attraction).toBeLessThan(
      tolerance,
    );

    const tensor = TENSOR.map((name) => known.T[name]);
    if (known.kind === "face" && known.T.zz === null) {
      tensor[2] = (z[0] === known.prism[5] ? known.T_outside : known.T_inside).zz;
    }
    const size = peak([...tensor, ...Object.values(known.T_mean ?? {})].map((value) => value ?? 0));
    const errors = tensor.map((value, i) => (value === null ? 0 : field[4 + i] - value));
    expect(peak(errors) / size).toBeLessThan(tolerance);
  });
});
