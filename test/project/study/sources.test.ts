import { describe, expect, it, vi } from "vitest";
import { G } from "../../../src/geodesy/units.ts";
import { BUILT_IN_EARTH, BUILT_IN_MAGNETIC } from "../../../src/project/built-in.ts";
import { addModel } from "../../../src/project/edits.ts";
import { addSource, changeSource, changeStudy, setStudy } from "../../../src/project/study/edits.ts";
import { StudyFrame } from "../../../src/project/study/frame.ts";
import { gridUse } from "../../../src/project/study/from-data.ts";
import { createLayer, flat } from "../../../src/project/study/layers.ts";
import { regrid } from "../../../src/project/study/regrid.ts";
import { groundRequest } from "../../../src/project/study/request.ts";
import { createLocalStudy, createStudy } from "../../../src/project/study/study.ts";
import { createProjection } from "../../../src/survey/projection.ts";
import { useEngine } from "../../support/engines.ts";
import { errorOverPeak, peak } from "../../support/measures.ts";
import { body, csvFile, gridFile, StudyBench, sphere } from "../../support/studies.ts";

const engine = useEngine();
const SLAB = 2 * Math.PI * G * 1e5;
const AREA = { west: 0, east: 2000, south: 0, north: 2000 };
const layer = (id, properties) => ({
  ...createLayer("sediments", []),
  id,
  top: flat(0),
  bottom: flat(-100),
  ...properties,
});

async function benchAt(stations, change) {
  const bench = await new StudyBench(engine()).drop(csvFile("sites.csv", "easting,northing,height", stations));
  return bench.apply(setStudy({ ...regrid(bench.project.study, AREA, 200), ...change }));
}

describe("sources under a survey", () => {
  it("give a Bouguer slab to the region's corner if continued, with compaction too", async () => {
    const fill = layer(1, { bottom: flat(-300), density: flat(-600), compactionDepth: 250 });
    const bench = await benchAt(["10,10,1", "1000,1000,50", "1990,700,1"], { layers: [fill] });
    const expected = SLAB * -600 * 250 * (1 - Math.exp(-300 / 250));
    for (const value of (await bench.solve()).computed) expect(value / expected).toBeCloseTo(1, 3);
    const ending = await bench.apply(changeStudy({ continueEdges: false })).solve();
    expect(ending.computed[0] / expected).toBeLessThan(0.4);
  });

  it("pull upward where terrain rises above a station, and report the station inside", async () => {
    const terrain = layer(1, { top: flat(100), bottom: flat(0), density: flat(2670) });
    const { computed, buried, warnings } = await (
      await benchAt(["900,900,100", "900,900,25", "900,900,0"], { layers: [terrain] })
    ).solve();
    expect([...computed].map((value) => value / (SLAB * 2670))).toEqual(
      [100, -50, -100].map((t) => expect.closeTo(t, 1)),
    );
    expect(buried).toEqual([1]);
    expect(warnings).toContain("1 of 3 stations lie inside a source");
  });

  it("add, whatever their kinds, and are computed again only where they change", async () => {
    const ball = body(2, sphere([1000, 1000, -500], 200), { density: 500 });
    const bench = await benchAt(["1000,1000,0"], { layers: [layer(1)], bodies: [ball] });
    await bench.drop(
      csvFile("cube.csv", "west,east,south,north,bottom,top,density", ["990,1010,990,1010,-1010,-990,3000"]),
    );
    const point = (mass, depth) => (G * mass * 1e5) / depth ** 2;
    const ofBall = point((4 / 3) * Math.PI * 200 ** 3 * 500, 500);
    const before = (await bench.solve()).computed[0];
    expect(before).toBeCloseTo(SLAB * -350 * 100 + ofBall + point(8000 * 3000, 1000), 3);

    const methods = ["sumDirectly", "sumPrisms", "createConvolution"].filter((name) => name in engine());
    const spies = methods.map((name) => vi.spyOn(engine(), name));
    await bench.apply(changeSource(1, { name: "Renamed" })).apply(changeStudy({ offset: 1 }));
    const without = (await bench.apply(changeSource(2, { visible: false })).solve()).computed[0];
    expect(before + 1 - without).toBeCloseTo(ofBall, 6);
    expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
    await bench.apply(changeSource(1, { density: flat(1) })).solve();
    expect(spies.flatMap((spy) => spy.mock.calls)).not.toEqual([]);
    vi.restoreAllMocks();
  });

  it("leave out a station on an edge, and keep the others", async () => {
    const box = body(1, { kind: "box", west: 500, east: 900, south: 500, north: 900, bottom: -100, top: 0 });
    const bench = await benchAt(["500,700,0", "700,700,0", "100,100,0"], { bodies: [box], field: "total_field" });
    const { computed, singular, warnings } = await bench.solve();
    expect([singular, [...computed].map(Number.isFinite)]).toEqual([[0], [false, true, true]]);
    expect(warnings).toMatch(/side or edge/);
    expect(warnings).toContain("ambient field is only a usual one");
  });

  it("give the exact total field of their sum, not the sum of theirs", async () => {
    const ambient = { kind: "typed", intensity: 50_000, inclination: 0, declination: 0 };
    const remanence = { intensity: 100, inclination: 90, declination: 0 };
    const bodies = [1, 2].map((id) => body(id, sphere([1000, 1000, -200], 100), { susceptibility: 0, remanence }));
    const { computed } = await (
      await benchAt(["1000,1000,0"], { bodies, ambient, field: "total_field_exact" })
    ).solve();
    // On its axis, a sphere's field is ⅔ μ₀ M (a/r)³.
    const vertical = (2 / 3) * 400 * Math.PI * 200 * (100 / 200) ** 3;
    expect(computed[0] / (Math.hypot(50_000, vertical) - 50_000)).toBeCloseTo(1, 4);
  });
});

it("a study of nothing computes its layers on the cells, also at their very top", async () => {
  const study = { ...regrid(createLocalStudy(AREA), AREA, 100), layers: [layer(1, { compactionDepth: 100 })] };
  const { computed, rms, observation } = await new StudyBench(engine()).apply(setStudy(study)).solve();
  expect([observation.hasValues, rms]).toEqual([false, NaN]);
  expect(
    errorOverPeak(
      computed,
      computed.map(() => SLAB * -350 * 100 * (1 - 1 / Math.E)),
    ),
  ).toBeLessThan(1e-4);
});

it("a body gets the harmonic model's band, as the same block does as a layer", async () => {
  const bench = new StudyBench(engine());
  bench.apply(addModel(await bench.compute.run("openBuiltIn", BUILT_IN_EARTH)));
  const region = { west: 0, east: 8, south: -4, north: 4 };
  const study = { ...regrid(createStudy(region, []), region, 15), minDegree: 30, maxDegree: 120, offset: 0 };
  const { stepX, stepY } = new StudyFrame(study, bench.project.models[0].radius).cells;
  const painted = new Float32Array(32 * 32).map((_, cell) =>
    cell % 32 >= 16 && cell % 32 < 18 && cell >> 5 === 16 ? 300 : 0,
  );
  const block = layer(1, { top: flat(-20_000), bottom: flat(-30_000), density: { ...flat(0), painted } });
  const box = body(1, { kind: "box", west: 0, east: 2 * stepX, south: 0, north: stepY, bottom: -30_000, top: -20_000 });
  const field = async (change) => (await bench.apply(setStudy({ ...study, ...change })).solve()).computed;
  const [ofLayer, ofBody] = [await field({ layers: [block] }), await field({ bodies: [box] })];
  expect(errorOverPeak(ofBody, ofLayer)).toBeLessThan(1e-3);
  expect(peak(ofBody)).toBeLessThan(0.3 * peak(await field({ bodies: [box], observed: { kind: "none" } })));
});

describe("grids that layers follow", () => {
  const region = { west: 500_000, east: 520_000, south: 7_000_000, north: 7_020_000 };
  const local = regrid(createLocalStudy(region, "EPSG:32735"), region, 2000);
  async function following(file, study = local) {
    const bench = new StudyBench(engine());
    const [entry] = await bench.list(file);
    const bottom = { base: "grid", level: 0, grid: gridUse(entry, "bottom") };
    bench.apply(setStudy({ ...study, layers: [layer(1, { bottom })] }));
    const ground = () => bench.compute.run("studyGround", groundRequest(bench.project, bench.project.study));
    return { bench, scale: bottom.grid.scale, cells: async () => (await ground()).grids[entry.id] };
  }
  const inDegrees = { west: 26.9, south: -27.3, step: 0.02, columns: 25, rows: 25 };

  it("come from degrees into a projection, and depths turn downward", async () => {
    const { cells, scale } = await following(
      gridFile("basement_depth.asc", inDegrees, (lon, lat) => 1000 * lon + 100 * lat),
    );
    const [lon, lat] = createProjection("EPSG:32735").toDegrees(519_000, 7_001_000);
    expect([(await cells())[9], scale]).toEqual([expect.closeTo(1000 * lon + 100 * lat, 3), -1]);
  });

  it("are averaged where they are finer than the cells, and leave cells without a value empty", async () => {
    const nodes = { west: 500_250, south: 7_000_250, step: 500, columns: 20, rows: 40 };
    const { cells, bench } = await following(gridFile("base.asc", nodes, (x) => (x % 2000 === 250 ? -400 : 0)));
    expect([...(await cells()).subarray(4, 6)]).toEqual([-100, NaN]);
    expect((await bench.solve()).warnings).toContain("holds nothing in 50 of 100 cells");
  });

  it("are refused where they cannot be placed, and doubted where they look like depths", async () => {
    const depths = gridFile("moho.asc", inDegrees, () => 35_000);
    await expect((await following(depths, { ...local, crs: undefined })).cells()).rejects.toThrow(
      "Name its coordinate system",
    );
    await expect((await following(depths, { ...local, crs: "EPSG:32733" })).cells()).rejects.toThrow(
      "no value in the study's region",
    );
    expect((await (await following(depths)).bench.solve()).warnings).toContain('"Bottom grid holds" to Depths');
  });
});

it("the ambient field comes from the built-in model, and is turned to grid north", async () => {
  // NOAA's test value for WMM2025 at 80° N, 0° E, sea level, in 2025.0. That is 15° west of this zone's meridian.
  const [x, y] = createProjection("EPSG:32633").toMetres(0, 80);
  const region = { west: x - 500, east: x + 500, south: y - 500, north: y + 500 };
  const study = { ...regrid(createLocalStudy(region, "EPSG:32633"), region, 200), field: "total_field", offset: 0 };
  const bench = new StudyBench(engine()).apply(
    setStudy({ ...study, ambient: { kind: "model", model: BUILT_IN_MAGNETIC.id, epoch: 2025 } }),
  );
  const { ambient } = (await bench.solve()).observation;
  expect(ambient).toMatchObject({
    intensity: expect.closeTo(55_178.5, 0),
    inclination: expect.closeTo(83.21, 2),
    declination: expect.closeTo(1.28, 2),
  });
  const convergence = (Math.atan(Math.tan((-15 * Math.PI) / 180) * Math.sin((80 * Math.PI) / 180)) * 180) / Math.PI;
  expect(ambient.gridDeclination).toBeCloseTo(1.28 - convergence, 1);

  // Over a sphere that is magnetised toward true north, the field points to true south.
  const remanence = { intensity: 1, inclination: 0, declination: 0 };
  bench.apply(addSource(body(1, sphere([x, y, -300], 100), { susceptibility: 0, remanence })));
  const above = async (field) => (await bench.apply(changeStudy({ field })).solve()).computed[12];
  expect((Math.atan2(-(await above("b_e")), -(await above("b_n"))) * 180) / Math.PI).toBeCloseTo(-convergence, 1);
});
