import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { deviation, mean } from "d3";
import { describe, expect, it } from "vitest";
import { runToEnd } from "../../../src/inversion/solver.ts";
import { BUILT_IN_EARTH } from "../../../src/project/built-in.ts";
import { prepareInterface } from "../../../src/project/compute/invert/interface/prepare.ts";
import { openBuiltIn } from "../../../src/project/compute/open-job.ts";
import { addModel } from "../../../src/project/edits.ts";
import { Activities } from "../../../src/project/evaluation/activities.ts";
import { mapNodes, WHOLE_GLOBE } from "../../../src/project/geography.ts";
import { History } from "../../../src/project/history.ts";
import { andeanMoho, basinWithWells } from "../../../src/project/invert/interface/examples.ts";
import { LiveFit } from "../../../src/project/invert/interface/live-fit.ts";
import { INTERFACE_METHOD } from "../../../src/project/invert/interface/method.ts";
import { chooseSurface, chosenFit, setFit } from "../../../src/project/invert/interface/settings.ts";
import { changeStudy, setStudy } from "../../../src/project/study/edits.ts";
import { EXERCISES, surveyed } from "../../../src/project/study/examples.ts";
import { studyNodes } from "../../../src/project/study/frame.ts";
import { createLayer, createLayers, flat } from "../../../src/project/study/layers.ts";
import { studySetting } from "../../../src/project/study/request.ts";
import { valueAt } from "../../../src/project/study/section.ts";
import { createLocalStudy, createSphericalStudy, createStudy } from "../../../src/project/study/study.ts";
import { useEngine } from "../../support/engines.ts";
import { minus, peak, rms } from "../../support/measures.ts";
import { newSession, reopened, saved } from "../../support/projects.ts";
import { describeWithData, sharedFile } from "../../support/shared-data.ts";
import { csvFile, StudyBench } from "../../support/studies.ts";

const engine = useEngine();

/** Fits the chosen surface, adds it to the model, and checks that the study then has the run's residual. */
async function fitAndAdd(bench) {
  const prepared = await prepareInterface(bench.session, INTERFACE_METHOD.request(bench.project), {});
  const state = await runToEnd(await prepared.createSolver(engine(), {}));
  const solution = await bench.apply(INTERFACE_METHOD.add(await prepared.result(state, {}))).solve();
  expect(state.verdict).toMatchObject({ converged: true });
  expect(peak(minus(solution.residual, minus(prepared.data.values, state.computed)))).toBeLessThan(1e-6);
  return { ...state, solution };
}

async function onEarth(edit) {
  const bench = new StudyBench(engine());
  return bench.apply(addModel(await openBuiltIn(bench.session, BUILT_IN_EARTH, {}))).apply(edit);
}

const AREA = { ...createLocalStudy({ west: 0, east: 20_000, south: 0, north: 16_000 }), cellSize: 1000, height: 1 };
const BUMP = mapNodes(studyNodes(AREA), (x, y) => Math.exp(-(((x - 9000) / 4000) ** 2) - ((y - 8000) / 3500) ** 2));
const bumped = (level, size) => ({ ...flat(level), painted: Float32Array.from(BUMP, (share) => size * share) });
const layer = (id, own) => ({ ...createLayer("body", []), id, name: `Layer ${id}`, stacked: true, ...own });

async function benchOf(plan, area, truth, start) {
  const bench = new StudyBench(engine());
  const survey = { name: "Survey", columns: 20, rows: 16, scatter: 0.8, ...plan };
  const exercise = { plan: survey, truth: { ...area, layers: truth }, start: { ...area, layers: start } };
  return bench.apply(await surveyed(exercise)(bench));
}

const GRAVITY = { column: "bouguer_anomaly_mgal", noise: 0.03 };

describe("a surface of a study's layer", () => {
  it("is the compacting basin's floor, through the example's wells, which find the offset", async () => {
    const bench = new StudyBench(engine());
    const { surface, solution } = await fitAndAdd(bench.apply(await basinWithWells(bench)));
    const truth = EXERCISES.basin().truth.layers[0].bottom.painted;
    expect(rms(minus(surface, truth))).toBeLessThan(0.03 * peak(truth));
    expect(Math.abs(solution.offset - 6)).toBeLessThan(0.5);
    const { project } = await reopened(newSession(), await saved(bench.session, bench.project));
    expect(project.inversion).toEqual(bench.project.inversion);
  });

  it("takes along the layer that lies on it, with densities that vary sideways and in depth", async () => {
    const density = { ...flat(-300), painted: Float32Array.from(mapNodes(studyNodes(AREA), (x) => -x / 100)) };
    const upper = layer(1, { top: flat(0), bottom: flat(-800), density, depthTerms: [0.05] });
    const lower = layer(2, { top: { base: "above", level: 0 }, bottom: flat(-4000), density: flat(200) });
    const truth = [{ ...upper, bottom: bumped(-800, -1000) }, lower];
    const bench = await benchOf(GRAVITY, { ...AREA, offset: 0 }, truth, [upper, lower]);
    const { surface } = await fitAndAdd(bench.apply(chooseSurface({ layer: 1, side: "bottom" })));
    expect(
      rms(
        minus(
          surface,
          BUMP.map((share) => -800 - 1000 * share),
        ),
      ),
    ).toBeLessThan(0.03 * 1000);
  });

  it("is the top of a magnetic basement, whose level a well gives", async () => {
    const remanence = { intensity: 0.5, inclination: 20, declination: 70 };
    const basement = layer(1, { top: flat(-1200), bottom: flat(-8000), susceptibility: flat(0.03), remanence });
    const [area, plan] = [
      { ...AREA, field: "total_field", height: 100 },
      { column: "total_field_anomaly_nt", noise: 1 },
    ];
    const bench = await benchOf(plan, area, [{ ...basement, top: bumped(-2000, 700) }], [basement]);
    const truth = BUMP.map((share) => 700 * share - 2000);
    bench.apply(setFit({ layer: 1, side: "top", controls: [{ x: 4500, y: 4500, height: truth[4 * 20 + 4] }] }));
    expect(rms(minus((await fitAndAdd(bench)).surface, truth))).toBeLessThan(0.03 * 2000);
  });

  it("fits the global model in a band of degrees, and keeps its mean level", async () => {
    const region = { west: -75, east: -61, south: -28, north: -18 };
    const study = {
      ...createStudy(region, createLayers(["terrain", "water", "moho"])),
      cellSize: 30,
      minDegree: 10,
      maxDegree: 120,
    };
    const { surface, history } = await fitAndAdd(await onEarth(setStudy(study)));
    expect(history.at(-1).misfit).toBeLessThan(0.1 * history[0].misfit);
    expect(Math.abs(mean(surface) + 35_000)).toBeLessThan(300);
  });

  it("goes round the globe, and finds Tibet's root", async () => {
    const study = createSphericalStudy(WHOLE_GLOBE, createLayers(["terrain", "water", "moho"]), 300);
    const { surface, history } = await fitAndAdd(await onEarth(setStudy({ ...study, maxDegree: 24 })));
    const at = (x, y) => valueAt(studyNodes(study), surface, { x, y });
    expect(history.at(-1).misfit).toBeLessThan(0.1 * history[0].misfit);
    expect(at(88, 33)).toBeLessThan(at(-170, 20) - 30_000);
  });

  it("is fitted in place as one step to undo, and gives way to another edit", async () => {
    const fill = layer(1, { top: flat(0), bottom: flat(-500), density: flat(-400) });
    const bench = await benchOf(GRAVITY, { ...AREA, offset: 0 }, [{ ...fill, bottom: bumped(-500, -900) }], [fill]);
    const history = new History(bench.project);
    const activities = new Activities((error) => expect.fail(error));
    const live = new LiveFit({ history, project: history.present, activities, compute: bench.compute });
    await live.start(chosenFit(bench.project));
    expect([live.report.value.progress.verdict.converged, history.states.value.length]).toEqual([true, 2]);
    history.undo();
    expect([history.present.value, live.report.value]).toEqual([bench.project, undefined]);
    const running = live.start(chosenFit(bench.project));
    history.apply(changeStudy({ offset: 1 }));
    await running;
    expect(history.present.value.study.layers).toBe(bench.project.study.layers);
  });
});

describe("control points from a file", () => {
  const read = async (header, ...rows) => {
    const bench = new StudyBench(engine()).apply(setStudy(AREA));
    const [entry] = await bench.list(csvFile("wells.csv", header, rows));
    return bench.compute.run("readControls", { entry, setting: studySetting(bench.project, AREA) });
  };

  it.each([
    ["well,easting,northing,depth", "A,3000,4000,1200"],
    ["easting;northing;Basement depth (km);depth_error", "3000;4000;1,2;0,1"],
    ["Northing,Easting,TVDSS (ft)", "4000,3000,3937.007874"],
    ["x,y,elevation", "3000,4000,-1200"],
  ])("reads %s", async (header, row) => {
    expect((await read(header, row)).controls).toEqual([{ x: 3000, y: 4000, height: expect.closeTo(-1200, 3) }]);
  });

  it.each([
    ["easting,northing,elevation,depth", "3000,4000,350,1200", /both "depth" and "elevation"/],
    ["easting,northing,moho", "3000,4000,35", /no column of heights or depths/],
    ["easting,northing,depth (ms)", "3000,4000,900", /unit of "depth \(ms\)"/],
    ["easting,northing,depth", "503000,4000,900", /No point of wells.csv lies in the region/],
  ])("refuses %s", async (header, row, message) => {
    await expect(read(header, row)).rejects.toThrow(message);
  });
});

describeWithData("the Andean Moho from the built-in data", () => {
  it("agrees with that of Uieda and Barbosa (2017)", async () => {
    const text = gunzipSync(readFileSync(sharedFile("surveys/south-american-moho.txt.gz"))).toString();
    const rows = text.split("\n").filter((line) => line.trim() && !line.startsWith("#"));
    const theirs = Float64Array.from(rows, (line) => -Number(line.trim().split(/\s+/)[2]));
    const theirNodes = { west: -90, south: -60, stepX: 0.4, stepY: 0.4, columns: 151, rows: 201 };
    const bench = await onEarth(await andeanMoho());
    const { surface } = await fitAndAdd(bench);
    const published = mapNodes(studyNodes(bench.project.study), (x, y) => valueAt(theirNodes, theirs, { x, y }));
    const difference = minus(surface, published);
    const [a, b, gap] = [surface, published, difference].map((values) => deviation(values));
    const correlation = (a * a + b * b - gap * gap) / (2 * a * b);
    console.info(`Andean Moho: ${rms(difference)} m RMS, mean ${mean(difference)} m, correlation ${correlation}`);
    expect(rms(difference)).toBeLessThan(6000);
    expect(correlation).toBeGreaterThan(0.95);
  });
});
