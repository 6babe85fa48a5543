import { describe, expect, it, vi } from "vitest";
import { G } from "../../../src/geodesy/units.ts";
import { removeData } from "../../../src/project/edits.ts";
import {
  addSource,
  changeRegion,
  changeStudy,
  changeSurvey,
  editSteps,
  setStudy,
} from "../../../src/project/study/edits.ts";
import { observeData, withCrs } from "../../../src/project/study/from-data.ts";
import { fieldOfSurvey, surveyOf } from "../../../src/project/study/guess-survey.ts";
import { createStudy } from "../../../src/project/study/study.ts";
import { applyStep } from "../../../src/survey/apply-step.ts";
import { createProjection } from "../../../src/survey/projection.ts";
import { STEPS } from "../../../src/survey/steps.ts";
import { useEngine } from "../../support/engines.ts";
import { peak } from "../../support/measures.ts";
import { body, csvFile, gridFile, StudyBench, sphere } from "../../support/studies.ts";

vi.mock("../../../src/survey/apply-step.ts", { spy: true });

const engine = useEngine();
const dropped = (...files) => new StudyBench(engine()).drop(...files);

it.each([
  ["station,Gobs (mGal),FAA,Bouguer_mGal,terrain_corr", { valueColumn: "Bouguer_mGal", unit: "mGal", field: "g_z" }],
  [
    "line,fid,radar_alt,dem,TMI_nT,igrf_nT",
    { valueColumn: "TMI_nT", heightColumns: ["radar_alt", "dem"], field: "total_field" },
  ],
  [
    "clearance_m,mag",
    { valueColumn: "mag", heightColumns: ["clearance_m"], isDraped: true, unit: undefined, field: "total_field" },
  ],
  ["gravity (µGal),sigma (µGal),height_err", { unit: "µGal", errorColumn: "sigma (µGal)" }],
  ["gravity_mgal,std_ugal", { errorColumn: undefined }],
  ["g_zz (Eotvos),g_ez (Eotvos)", { valueColumn: "g_zz (Eotvos)", unit: "E", field: "g_zz" }],
  ["id,reading", { valueColumn: "reading", unit: undefined }],
  ["a,b", { valueColumn: undefined }],
])("the columns %s are guessed", (header, expected) => {
  const entry = { kind: "points", id: "", columnNames: header.split(",") };
  const survey = surveyOf(entry);
  expect({ ...survey, field: fieldOfSurvey(entry, survey) }).toMatchObject(expected);
});

describe("a table of stations", () => {
  const rows = [
    "0,0,100,10,1000,20",
    "900,0,200,10,-99999,20",
    "0,900,300,10,n/a,0",
    "900,900,400,10,3000,40",
    "500,500,,10,1,1",
  ];
  const table = csvFile("survey.csv", "easting,northing,radar_ft,dem_m,gravity_ugal,sd", rows);

  it("is brought to metres and mGal, and its gaps are named", async () => {
    const { observation, warnings, count, offset } = await (await dropped(table)).solve();
    expect([...observation.values]).toEqual([1, NaN, NaN, 3]);
    expect(observation.stations.z[3]).toBeCloseTo(400 * 0.3048 + 10, 9);
    expect([count, offset]).toEqual([2, expect.closeTo((4 * 1 + 3) / 5, 9)]);
    expect(warnings).toMatch(
      /no value at 2 of 5 stations, first "-99999" at station 2.*take the median.*1 stations have no height/s,
    );
  });

  it("loses the stations outside the region with a note, and may not lose all", async () => {
    const bench = (await dropped(table)).apply(changeRegion({ west: -100, east: 400, south: -100, north: 1000 }));
    expect((await bench.solve()).warnings).toContain("3 of 5 stations lie outside the region");
    await expect(bench.apply(changeRegion({ west: 5000, east: 6000, south: 0, north: 900 })).solve()).rejects.toThrow(
      "None of the stations",
    );
  });

  it("is refused with a wrong unit or column, and once it is removed", async () => {
    const bench = await dropped(table);
    const { project } = bench;
    const failure = (edit) =>
      bench
        .apply(() => edit(project))
        .solve()
        .catch((error) => error.message);
    expect(await failure(changeStudy({ field: "total_field" }))).toContain("is in µGal, but total_field is in nT");
    expect(await failure(changeSurvey({ valueColumn: "g" }))).toContain('no column "g"');
    expect(await failure(removeData(project.data[0].id))).toContain("no longer among the project's data");
  });

  it("in degrees is projected, and takes its bodies along into another zone", async () => {
    const bench = await dropped(
      csvFile("sites.csv", "lon,lat,height,faa", ["29.9,-26,0,1", "30.05,-26.1,0,2", "29.95,-25.9,0,3"]),
    );
    expect(bench.project.study.crs).toBe("EPSG:32735");
    bench.apply(addSource(body(1, sphere([...createProjection("UTM 35S").toMetres(29.9, -26), -3000], 1000))));
    const before = await bench.solve();
    expect(before.warnings).toContain("states no unit");
    const after = await bench.apply(await withCrs(bench.project, "UTM 36S")).solve();
    expect(after.observation.stations.x[0]).toBeCloseTo(createProjection("UTM 36S").toMetres(29.9, -26)[0], 6);
    expect((after.computed[0] - after.offset) / (before.computed[0] - before.offset)).toBeCloseTo(1, 1);
    await expect(withCrs(bench.project, "EPSG:4326")).rejects.toThrow("no map projection");
  });

  it("of UBC's magnetic kind brings its ambient field", async () => {
    const bench = await dropped(
      csvFile("survey.obs", "65 25 52000", ["65 25 1", "3", "0 0 10 5 1", "90 0 10 6 1", "0 90 10 7 1"]),
    );
    expect(bench.project.study).toMatchObject({
      field: "total_field",
      ambient: { intensity: 52_000, inclination: 65, declination: 25 },
    });
  });
});

describe("a grid", () => {
  const mass = (4 / 3) * Math.PI * 300 ** 3 * 300;
  const ofSphere = (x, y) => (G * mass * 1e5 * 600) / Math.hypot(x - 4000, y - 4000, 600) ** 3;
  const file = gridFile("anomaly.asc", { west: 100, south: 100, step: 200, columns: 40, rows: 40 }, ofSphere);
  const withSphere = async () => (await dropped(file)).apply(addSource(body(1, sphere([4000, 4000, -600], 300))));

  it("is compared through its filters, of which an edit redoes only the later ones", async () => {
    const steps = [{ kind: "upward", distance: 200 }, STEPS.derivative.defaults];
    const bench = (await withSphere()).apply(editSteps(() => steps));
    const { observation, residual } = await bench.solve();
    // Downward, 800 m over a point mass and 141 m aside.
    const r = Math.hypot(100, 100, 800);
    expect(observation.unit).toBe("E");
    expect(peak(observation.values) / (G * mass * 1e9 * ((3 * 800 ** 2) / r ** 5 - 1 / r ** 3))).toBeCloseTo(1, 1);
    expect(peak(residual) / peak(observation.values)).toBeLessThan(0.01);
    expect((await bench.fit([1])).values[0].value / 300).toBeCloseTo(1, 2);

    applyStep.mockClear();
    await bench.apply(editSteps(() => [steps[0], { kind: "derivative", derivative: "tilt" }])).solve();
    expect(applyStep.mock.calls.map(([, step]) => step.kind)).not.toContain("upward");
    expect(applyStep).toHaveBeenCalled();
    await expect(bench.fit([1])).rejects.toThrow("not linear");
  });

  it("can be draped over the terrain", async () => {
    const bench = await withSphere();
    const [hills] = await bench.list(
      gridFile("hills.asc", { west: 0, south: 0, step: 4000, columns: 3, rows: 3 }, (x) => x / 1000),
    );
    bench
      .apply(changeStudy({ terrain: { id: hills.id, scale: 10 } }))
      .apply(changeSurvey({ isDraped: true, addedHeight: 80 }));
    expect([...(await bench.solve()).observation.stations.z.subarray(0, 2)]).toEqual(
      [81, 83].map((z) => expect.closeTo(z, 9)),
    );
  });

  it("of the globe is cut to a region across its seam", async () => {
    const bench = new StudyBench(engine()).apply(
      setStudy(createStudy({ west: 170, east: -170, south: 0, north: 10 }, [])),
    );
    const [world] = await bench.list(
      gridFile("world.asc", { west: -177.5, south: -87.5, step: 5, columns: 72, rows: 36 }, (lon) => lon),
    );
    const { map } = (await bench.apply(await observeData(bench.project, world)).solve()).observation;
    expect([map.nodes.west, ...map.values.subarray(0, 4)]).toEqual([
      expect.closeTo(172.5, 9),
      172.5,
      177.5,
      -177.5,
      -172.5,
    ]);
  });
});

describe("dropped tables", () => {
  it("give a study the projection that they state, and numbers whose thousands are set off", async () => {
    const rows = ['500000,5000000,0,"978,650.25"', '501000,5000000,0,"978,651.5"', '500000,5001000,0,"978,652.0"'];
    const file = csvFile("s.csv", "# crs: EPSG:32632\neasting,northing,height,gravity_mgal", rows);
    const bench = await new StudyBench(engine()).drop(file);
    expect(bench.project.study.crs).toBe("EPSG:32632");
    expect([...(await bench.solve()).observation.values]).toEqual([978650.25, 978651.5, 978652]);
  });

  it("of buried prisms are seen from height 0, with the whole anomaly in view", async () => {
    const file = csvFile("p.csv", "west,east,south,north,bottom,top,density", ["0,400,0,100,-200,-50,500"]);
    const bench = await new StudyBench(engine()).drop(file);
    const { computed, observation } = await bench.solve();
    expect(bench.project.study.height).toBe(0);
    expect(computed[observation.map.nodes.columns >> 1]).toBeLessThan(0.05 * Math.max(...computed));
  });
});
