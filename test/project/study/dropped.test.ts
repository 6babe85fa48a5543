import { range } from "d3";
import { describe, expect, it } from "vitest";
import { describeLoss, formsOf, listedFiles, sortDropped } from "../../../src/project/study/dropped.ts";
import { editSteps } from "../../../src/project/study/edits.ts";
import { useData, withCrs } from "../../../src/project/study/from-data.ts";
import { createProjection } from "../../../src/survey/projection.ts";
import { STEPS } from "../../../src/survey/steps.ts";
import { useEngine } from "../../support/engines.ts";
import { csvFile, StudyBench } from "../../support/studies.ts";

const engine = useEngine();
const dropped = (file) => new StudyBench(engine()).drop(file);
const table = (name, column, values = [1, 2, 3], north = 7_000_000) =>
  csvFile(
    name,
    `easting,northing,elevation,${column}`,
    values.map((value, i) => `${700_000 + 900 * i},${north + 700 * (i % 2)},10,${value}`),
  );
const lattice = (name, column) =>
  csvFile(
    name,
    `x,y,${column}`,
    range(144).map((i) => `${700_000 + 200 * (i % 12)},${7_000_000 + 200 * Math.floor(i / 12)},${200 + i}`),
  );

describe("a table dropped on a survey", () => {
  const withSteps = async () =>
    (await dropped(table("first.csv", "faa_mgal"))).apply(
      editSteps(() => [STEPS.grid.defaults, STEPS.upward.defaults]),
    );

  it.each(["depth", "z"])("is asked about, and listed once, if it is a surface of %s", async (column) => {
    const bench = await withSteps();
    const entries = await bench.list(lattice("basement.xyz", column));
    const { study, data } = bench.project;
    expect(sortDropped(study, entries)).toEqual({ undecided: entries[0] });
    expect(listedFiles(data).map(({ name }) => name)).toEqual(["first.csv", "basement.xyz"]);
    expect(formsOf(data, entries[0]).map(({ kind }) => kind)).toEqual(["grid", "points"]);
  });

  it("is asked about if it holds scattered depths", async () => {
    const bench = await withSteps();
    expect(sortDropped(bench.project.study, await bench.list(table("wells.csv", "depth"))).survey).toBeUndefined();
  });

  it("is observed if it is a survey, with a word on the steps, which the same file again keeps", async () => {
    const bench = await withSteps();
    const [second] = await bench.list(table("second.csv", "cba"));
    const { project } = bench;
    expect(sortDropped(project.study, [second]).survey).toBe(second);
    const after = (await useData(project, second))(project).study;
    expect(describeLoss(project, after, second)).toMatch(/in place of first.csv, whose 2 processing steps are removed/);
    expect((await useData(project, project.data[0]))(project).study).toBe(project.study);
  });
});

describe("a survey's values", () => {
  it.each([-999.25, -999, -9999, 1e30])("have a gap at %d", async (mark) => {
    const { observation, warnings } = await (await dropped(table("a.csv", "cba", [-20, mark, 30, mark]))).solve();
    expect([...observation.values]).toEqual([-20, Number.NaN, 30, Number.NaN]);
    expect(warnings).toMatch(/no value at 2 of 4/);
  });

  it("keep a −999 among its like", async () => {
    const { observation } = await (await dropped(table("a.csv", "tfa_nt", [-950, -999, 30]))).solve();
    expect(observation.values[1]).toBe(-999);
  });

  it.each([
    ["fa_for_bouguer.csv", "free_air_mgal", "gravity_disturbance"],
    ["free_air.csv", "cba", "bouguer_disturbance"],
    ["bouguer.csv", "value", "bouguer_disturbance"],
  ])("in %s under %s are a %s", async (name, column, quantity) => {
    expect((await (await dropped(table(name, column))).solve()).observation.state.quantity).toBe(quantity);
  });
});

describe("a named coordinate system", () => {
  const name = async (bench, crs) => bench.apply(await withCrs(bench.project, crs));
  const ubc = () =>
    csvFile("m.obs", "60 20 55000", [
      "60 20 1",
      "4",
      ...range(4).map((i) => `${700_000 + 1000 * (i % 2)} ${7_000_000 + 1000 * (i >> 1)} 100 ${i * i} 1`),
    ]);

  it("draws a warning where it is far from true to scale", async () => {
    // Mercator's scale at 60° is 1/cos 60°.
    const bench = await dropped(table("a.csv", "cba", [1, 2, 3], 8_399_738));
    expect((await (await name(bench, "EPSG:3857")).solve()).warnings).toMatch(/are 2.00 times those on the ground/);
    expect((await (await name(bench, "EPSG:32633")).solve()).warnings).not.toMatch(/times those/);
  });

  it("leaves a UBC file's declination where it is on the map", async () => {
    const bench = await dropped(ubc());
    for (const crs of ["EPSG:32633", "EPSG:32733", undefined, "EPSG:32633"]) {
      expect((await (await name(bench, crs)).solve()).observation.ambient.gridDeclination).toBeCloseTo(20, 9);
    }
    const projection = createProjection("EPSG:32633");
    const [lon, lat] = projection.toDegrees(700_500, 7_000_500);
    expect(bench.project.study.ambient.declination).toBeCloseTo(20 + (lon - 15) * Math.sin((lat * Math.PI) / 180), 1);

    const later = await (await name(await dropped(table("a.csv", "tfa_nt")), "EPSG:32633")).drop(ubc());
    expect((await later.solve()).observation.ambient.gridDeclination).toBeCloseTo(20, 9);
  });

  it("gives the pole step the ambient field's north", async () => {
    const bench = await name(await dropped(ubc()), "EPSG:32633");
    const reduced = async (angles) => {
      bench.apply(editSteps(() => [STEPS.grid.defaults, { ...STEPS.pole.defaults, ...angles }]));
      return (await bench.solve()).observation.values;
    };
    const { declination } = bench.project.study.ambient;
    expect(await reduced({ declination, magnetisationDeclination: declination })).toEqual(await reduced({}));
  });

  it("brings a magnetic model, whose date is asked for", async () => {
    const bench = await dropped(
      csvFile("a.csv", "lon,lat,height,tfa_nt", ["140,-22,9,1", "140.1,-22,9,2", "140,-22.1,9,3"]),
    );
    expect((await bench.solve()).warnings).toMatch(/that of 20\d\d.\d. Give the survey's date/);
  });
});
