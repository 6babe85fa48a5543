import { describe, expect, it } from "vitest";
import { G } from "../../../src/geodesy/units.ts";
import { EXAMPLES } from "../../../src/project/examples.ts";
import { addSource, applyFit, changeSource, changeStudy, editSteps } from "../../../src/project/study/edits.ts";
import { EXERCISES } from "../../../src/project/study/examples.ts";
import { createLayer, flat } from "../../../src/project/study/layers.ts";
import { STEPS } from "../../../src/survey/steps.ts";
import { useEngine } from "../../support/engines.ts";
import { body, csvFile, StudyBench, sphere } from "../../support/studies.ts";

const engine = useEngine();

describe("least squares", () => {
  const places = Array.from({ length: 21 }, (_, i) => 100 * i);
  const unit = places.map((x) => (G * 1e5 * (4 / 3) * Math.PI * 200 ** 3 * 400) / Math.hypot(x - 1000, 400) ** 3);
  const errors = places.map((_, i) => (i % 3 === 0 ? 0.1 : 0.01));
  const data = unit.map((value, i) => 450 * value + 7 + errors[i] * Math.sin(i * i));
  const ball = body(1, sphere([1000, 0, -400], 200));
  async function profile(...sources) {
    const rows = places.map((x, i) => `${x},0,0,${data[i]},${errors[i]}`);
    const bench = await new StudyBench(engine()).drop(
      csvFile("line.csv", "easting,northing,height,g_mgal,error", rows),
    );
    for (const source of sources) bench.apply(addSource(source));
    return bench;
  }

  it("gives the textbook's weighted straight line and its errors", async () => {
    const sum = (term) => places.reduce((total, _, i) => total + term(i) / errors[i] ** 2, 0);
    const [s, sx, sy, sxx, sxy] = [
      () => 1,
      (i) => unit[i],
      (i) => data[i],
      (i) => unit[i] ** 2,
      (i) => unit[i] * data[i],
    ].map(sum);
    const determinant = s * sxx - sx * sx;
    const [slope, intercept] = [(s * sxy - sx * sy) / determinant, (sxx * sy - sx * sxy) / determinant];
    const variance = sum((i) => (data[i] - slope * unit[i] - intercept) ** 2) / 19;
    const bench = await profile(ball);
    const fit = await bench.fit([1]);
    const expected = [
      slope,
      Math.sqrt((variance * s) / determinant),
      intercept,
      Math.sqrt((variance * sxx) / determinant),
    ];
    expect(fit.values.flatMap(({ value, standardError }) => [value, standardError])).toEqual(
      expected.map((value) => expect.closeTo(value, 4)),
    );
    expect((await bench.apply(applyFit(fit)).solve()).rms).toBeCloseTo(fit.rms, 6);
  });

  it("keeps a typed offset and the other sources, and scales a formula without nesting it", async () => {
    const bench = (await profile({ ...ball, density: "100 + 0*x" }, { ...ball, id: 2, density: 50 })).apply(
      changeStudy({ offset: 7 }),
    );
    for (let round = 0; round < 2; round++) bench.apply(applyFit(await bench.fit([1])));
    const [scaled, other] = bench.project.study.bodies;
    expect(scaled.density).toMatch(/^[\d.]+ \* \(100 \+ 0\*x\)$/);
    expect([Number.parseFloat(scaled.density), other.density]).toEqual([expect.closeTo(4, 0), 50]);
  });

  it("refuses what the stations cannot tell apart, and names it", async () => {
    const shell = body(2, sphere([1000, 0, -400], 100));
    const other = body(3, sphere([300, 0, -200], 100));
    const slab = { ...createLayer("sediments", []), id: 4, top: flat(-10), bottom: flat(-50) };
    const empty = { ...createLayer("body", []), id: 5 };
    const bench = await profile(ball, shell, other, slab, empty);
    await expect(bench.fit([1, 2, 3])).rejects.toThrow(
      'cannot tell "Body 1: density contrast" and "Body 2: density contrast" apart',
    );
    await expect(bench.fit([1, 4])).rejects.toThrow('"Sediments: density contrast" and the offset apart');
    await expect(bench.fit([5])).rejects.toThrow('do not feel "Dense body');
    await expect(bench.fit([])).rejects.toThrow("at least one");
  });
});

describe("the examples", () => {
  async function opened(title) {
    const bench = new StudyBench(engine());
    return bench.apply(await EXAMPLES.find((example) => example.title.includes(title)).prepare(bench));
  }
  const expectWithinErrors = ({ values }, truth) => {
    for (const [i, value] of truth.entries())
      expect(Math.abs(values[i].value - value)).toBeLessThan(4 * values[i].standardError);
  };

  it("the basin starts far off, and its true floor gives back the contrast", async () => {
    const bench = await opened("basin");
    expect((await bench.solve()).chi).toBeGreaterThan(20);
    const { bottom } = EXERCISES.basin().truth.layers[0];
    const fit = await bench.apply(changeSource(1, { bottom })).fit([1]);
    expectWithinErrors(fit, [-600]);
    expect(fit.chi).toBeCloseTo(1, 1);
  });

  it("the salt dome fits once the salt is moved", async () => {
    const bench = await opened("salt");
    expect((await bench.fit([1, 2])).chi).toBeGreaterThan(10);
    const { shape } = EXERCISES.saltDome().truth.bodies[1];
    expectWithinErrors(await bench.apply(changeSource(2, { shape })).fit([1, 2]), [400, -220, 12]);
  });

  it.each(["total_field", "total_field_exact"])("the dike needs its remanence in %s", async (field) => {
    const bench = (await opened("dike")).apply(changeStudy({ field }));
    expect((await bench.fit([1])).chi).toBeGreaterThan(5);
    const fit = await bench.fit([1], true);
    const { chi } = await bench.apply(applyFit(fit)).solve();
    expect([chi, fit.chi]).toEqual([expect.closeTo(1, 1), expect.closeTo(chi, 5)]);
    expect(bench.project.study.bodies[0].remanence).toEqual({
      intensity: expect.closeTo(4, 1),
      inclination: expect.closeTo(-50, 0),
      declination: expect.closeTo(160, 0),
    });
  });

  it("the Alps show a Bouguer low that a crustal root explains", async () => {
    const bench = await opened("Alps");
    expect((await bench.solve()).warnings).toContain("absolute gravity");
    bench.apply(editSteps(() => [STEPS.disturbance.defaults, { ...STEPS.bouguer.defaults, method: "slab" }]));
    const fit = await bench
      .apply(addSource(createLayer("airy", [])))
      .apply(changeSource(1, { density: flat(0) }))
      .fit([1]);
    expect(fit.values[0].value / -400).toBeCloseTo(1, 0);
    expect(fit.rms).toBeLessThan(0.8 * fit.rmsBefore);
  });
});
