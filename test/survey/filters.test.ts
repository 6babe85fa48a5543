import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomLcg } from "d3";
import { describe, expect, it } from "vitest";
import { closedFormLayers } from "../support/closed-form-prism.ts";
import { scratchFolder } from "../support/command.ts";
import { describeOnBothEngines, useEngine } from "../support/engines.ts";
import { describeWithGisTools, toolsIn, xyzRows } from "../support/gis-tools.ts";
import { errorOverPeak, rms } from "../support/measures.ts";
import { dipole, errorWherePresent, nodesOf, pointMass, sample, stationsOf, stepper, surveyOn } from "./surveys.ts";

/** Unlike along its two axes, so that no mix-up of them passes. */
const NODES = nodesOf(121, 90, 100, 125);
const STATIONS = stationsOf(NODES);
const cells = { west: 300, south: -200, stepX: 1200, stepY: 700, columns: 1, rows: 1 };
const prism = (name) => (x, y, z) =>
  closedFormLayers({ cells, layers: [{ top: -500, bottom: -1100, density: 400 }] }, name, [x, y, z]);
/** A hole on the anomaly's flank, a missing line and a missing corner. */
const withGaps = (field) => (x, y, z) =>
  Math.hypot(x - 2200, y - 900) < 400 || x === -2000 || x + y > 7000 ? Number.NaN : field(x, y, z);
const magnetic = (field) => surveyOn(NODES, field, { quantity: "total_field", unit: "nT" });
const CENTRE = [200, -100, -600];
const AT_POLE = sample(STATIONS, dipole(CENTRE, [90, 0]));

// What is left is mostly the unknown field beyond the grid's edge, which is the same on both engines.
describeOnBothEngines("grid filters", ({ engine }) => {
  const apply = stepper(engine);
  const [east, north, down] = ["g_ez", "g_nz", "g_zz"].map((name) => sample(STATIONS, prism(name)));

  it("continue a point mass's field upward, with the regional plane it lies on", async () => {
    const mass = pointMass([300, -200, -1000], 1e12);
    const regional = (x, y) => -150 + 0.003 * x + 0.001 * y;
    const { survey } = await apply(
      surveyOn(NODES, (x, y, z) => mass(x, y, z) + regional(x, y)),
      "upward",
      { distance: 500 },
    );
    expect(survey.stations.z[0]).toBe(500);
    const anomaly = survey.values.map((value, i) => value - regional(STATIONS.x[i], STATIONS.y[i]));
    expect(errorOverPeak(anomaly, sample(survey.stations, mass))).toBeLessThan(0.003);
  });

  it.each([
    ["east", east],
    ["north", north],
    ["down", down],
    ["horizontal_gradient", east.map((value, i) => Math.hypot(value, north[i]))],
    ["analytic_signal", east.map((value, i) => Math.hypot(value, north[i], down[i]))],
  ])("give a prism's %s in Eötvös", async (derivative, expected) => {
    const { survey } = await apply(surveyOn(NODES, prism("g_z")), "derivative", { derivative });
    expect(survey.unit).toBe("E");
    expect(errorOverPeak(survey.values, expected)).toBeLessThan(0.003);
  });

  it("give the tilt angle over and around a prism", async () => {
    const { survey } = await apply(surveyOn(NODES, prism("g_z")), "derivative", { derivative: "tilt" });
    const tilt = down.map((value, i) => (Math.atan2(value, Math.hypot(east[i], north[i])) * 180) / Math.PI);
    const near = survey.values.map((value, i) =>
      Math.hypot(STATIONS.x[i], STATIONS.y[i]) < 1200 ? value : Number.NaN,
    );
    expect(errorWherePresent(near, tilt)).toBeLessThan(0.01);
  });

  it.each([
    ["induced", [-53, 7], undefined],
    ["remanent", [60, 20], [-40, 130]],
  ])("reduce an %s dipole to the pole", async (_, [inclination, declination], moment) => {
    const step = { magnetisationInclination: moment?.[0], magnetisationDeclination: moment?.[1] };
    const input = magnetic(dipole(CENTRE, [inclination, declination], moment));
    const { survey, warnings } = await apply(input, "pole", step, { ambient: { inclination, declination } });
    expect(errorOverPeak(survey.values, AT_POLE)).toBeLessThan(0.001);
    expect(warnings).toEqual([]);
  });

  it("work around gaps, and keep them", async () => {
    const input = magnetic(withGaps(dipole(CENTRE, [-53, 7])));
    const { survey } = await apply(input, "pole", { inclination: -53, declination: 7 });
    expect(survey.values.map(Number.isNaN)).toEqual(input.values.map(Number.isNaN));
    expect(errorWherePresent(survey.values, AT_POLE)).toBeLessThan(0.002);
    const derived = await apply(surveyOn(NODES, withGaps(prism("g_z"))), "derivative");
    expect(errorWherePresent(derived.survey.values, down)).toBeLessThan(0.01);
  });
});

describe("grid filters", () => {
  const apply = stepper(useEngine());

  it("damp the stripes of a reduction at low inclination, and warn", async () => {
    const noise = magnetic(
      (
        (random) => () =>
          random() - 0.5
      )(randomLcg(1)),
    );
    const reduce = (inclination, maxGain) => apply(noise, "pole", { inclination, declination: 10, maxGain });
    const [limited, free, equator] = await Promise.all([reduce(20, 4), reduce(20, 1000), reduce(0, 4)]);
    expect(rms(limited.survey.values)).toBeLessThan(0.75 * rms(free.survey.values));
    expect(rms(equator.survey.values)).toBeLessThan(4 * rms(noise.values));
    expect(limited.warnings.join()).toMatch(/20°.*limited to 4/);
    expect(free.warnings.join()).toMatch(/amplifies noise 8.5 times/);
  });

  it.each([0, 15])("still centre the anomaly at an inclination of %i°", async (inclination) => {
    const { values } = (
      await apply(magnetic(dipole(CENTRE, [inclination, 0])), "pole", { inclination, declination: 0 })
    ).survey;
    expect(values.indexOf(Math.max(...values))).toBe(AT_POLE.indexOf(Math.max(...AT_POLE)));
  });

  it("give a plane's slope per metre, also where most of the grid is gaps", async () => {
    const { survey } = await apply(
      magnetic((x, y) => (Math.abs(x - y) < 700 ? 0.02 * y : Number.NaN)),
      "derivative",
      { derivative: "north" },
    );
    expect(survey.unit).toBe("nT/m");
    expect(
      errorWherePresent(
        survey.values,
        survey.values.map(() => 0.02),
      ),
    ).toBeLessThan(1e-9);
  });

  it("warn of a draped grid, and refuse what they cannot do", async () => {
    const level = magnetic(() => 1);
    const draped = { ...level, stations: { ...STATIONS, z: STATIONS.x.map((x) => 0.1 * x) } };
    expect((await apply(draped, "upward")).warnings.join()).toMatch(/as level.*-600 to 600 m/);
    await expect(apply({ ...level, nodes: undefined }, "upward")).rejects.toThrow(/grid the stations first/);
    await expect(apply(level, "upward", { distance: -5 })).rejects.toThrow(/"Distance" is -5/);
    await expect(apply(level, "pole")).rejects.toThrow(/inclination and declination/);
    await expect(
      apply(
        magnetic(() => Number.NaN),
        "upward",
      ),
    ).rejects.toThrow(/only gaps/);
    await expect(
      apply(
        surveyOn(nodesOf(50, 2, 1), () => 1),
        "upward",
      ),
    ).rejects.toThrow(/50 × 2 nodes/);
  });

  describeWithGisTools("against gmt grdfft", () => {
    const folder = scratchFolder();
    const tool = toolsIn(folder);

    it("continue upward alike", async () => {
      const input = magnetic(dipole(CENTRE, [-53, 7]));
      writeFileSync(
        join(folder, "in.xyz"),
        Array.from(input.values, (value, i) => `${STATIONS.x[i]} ${STATIONS.y[i]} ${value}\n`).join(""),
      );
      tool("gmt xyz2grd in.xyz -R-6000/6000/-5562.5/5562.5 -I100/125 -Gin.nc");
      tool("gmt grdfft in.nc -C300 -N256/256+l -Gout.nc");
      const { survey } = await apply(input, "upward", { distance: 300 });
      expect(errorOverPeak(survey.values, xyzRows(tool("gmt grd2xyz out.nc -ZBLa")).flat())).toBeLessThan(0.002);
    });
  });
});
