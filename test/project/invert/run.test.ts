/** The frame, with a method in which each step halves the residual, and waits for the test's leave. */
import { signal } from "@preact/signals-core";
import { afterEach, describe, expect, it, vi } from "vitest";
import { InputError } from "../../../src/numerics/errors.ts";
import { PREPARERS } from "../../../src/project/compute/invert/methods.ts";
import { studyData } from "../../../src/project/compute/invert/study-data.ts";
import { Activities } from "../../../src/project/evaluation/activities.ts";
import { History } from "../../../src/project/history.ts";
import { studyDataRequest } from "../../../src/project/invert/data-request.ts";
import { changeInversion } from "../../../src/project/invert/inversion.ts";
import { InversionRun } from "../../../src/project/invert/run.ts";
import { addSource, changeStudy, changeSurvey, setStudy } from "../../../src/project/study/edits.ts";
import { STEPS } from "../../../src/survey/steps.ts";
import { useEngine } from "../../support/engines.ts";
import { body, csvFile, gridFile, StudyBench, sphere } from "../../support/studies.ts";

const engine = useEngine();
const LAST_STEP = 6;
const VALUES = [8, -4, 2, 6, 1, 0, -2, 4, 3];
const BALL = body(1, sphere([100, 100, -300], 100), { density: 500 });

function survey(values = VALUES, east = 0) {
  const rows = values.map((value, i) => `${east + 100 * (i % 3)},${100 * Math.floor(i / 3)},0,${value}`);
  return csvFile("survey.csv", "easting,northing,upward,bouguer_mgal", rows);
}

function halving(log) {
  return async (session, request, task) => {
    const { data } = await studyData(session, request, task);
    const step = async ({ history, computed }, { signal }) => {
      log.begun.push(history.length);
      if (history.length === log.heldAt) await new Promise((_, fail) => signal.addEventListener("abort", fail));
      if (history.length === log.failsAt) throw new InputError("The data cannot be fitted.");
      return {
        history: [...history, { misfit: history.at(-1).misfit / 2 }],
        computed: computed.map((value, i) => (value + data.values[i]) / 2),
        verdict: history.length === LAST_STEP ? { converged: true, reason: "It fits." } : undefined,
      };
    };
    return {
      ...{ data, exports: {}, plan: { bytes: log.bytes, notes: {}, warnings: [] } },
      async createSolver() {
        log.solvers++;
        const start = { history: [{ misfit: 1 }], computed: data.values.map(() => 0) };
        return {
          start,
          step,
          measure: { label: "Share", stepName: "step", mostSteps: 9 },
          dispose: () => log.solvers--,
        };
      },
      picture: ({ history }) => history.length,
      result: async () => BALL,
    };
  };
}

const registered = { ...PREPARERS };
afterEach(() => Object.assign(PREPARERS, registered));

async function setUp(options) {
  const log = { begun: [], solvers: 0, bytes: 1e6, ...options };
  PREPARERS.voxels = async () => halving(log);
  const studies = await new StudyBench(engine()).drop(survey());
  const history = new History(studies.project);
  const errors = [];
  const compute = { run: async (...job) => studies.compute.run(...job) };
  const bench = {
    history,
    compute,
    project: history.present,
    activities: new Activities((error) => errors.push(error)),
  };
  const method = { label: "Halving", usesStudy: () => true, request: studyDataRequest, add: addSource };
  const isWanted = signal(true);
  const run = new InversionRun(bench, "voxels", method, () => isWanted.value);
  const held = async () => {
    const running = run.start();
    await vi.waitUntil(() => log.begun.includes(log.heldAt), { timeout: 30_000 });
    log.heldAt = undefined;
    return { running };
  };
  return { ...bench, log, errors, run, studies, isWanted, held };
}

const planned = (run) => vi.waitUntil(() => run.planning.isCurrent.value, { timeout: 30_000 });

describe("a run", () => {
  it("ends with its verdict and its residual, and frees its solver", async () => {
    const { run, log, errors } = await setUp();
    await run.start();
    const { verdict, residual, history } = run.shown.value.progress;
    expect([verdict.converged, history.length, log.solvers, errors]).toEqual([true, LAST_STEP + 1, 0, []]);
    expect([...residual[0].values]).toEqual(VALUES.map((value) => value / 2 ** LAST_STEP));
    const [{ blob }] = await run.export();
    expect(await blob.text()).toMatch(/verdict: Converged\. It fits\.[\s\S]*\n0,0,0,8,7\.875,0\.125,0\.24\n/);
  });

  it.each([
    ["Stop", ({ run }) => run.stop()],
    ["the page's Cancel", ({ activities }) => activities.cancelAll()],
  ])("loses only the step in hand to %s", async (_, stop) => {
    const bench = await setUp({ heldAt: 4 });
    const { run, log, errors } = bench;
    const { running } = await bench.held();
    stop(bench);
    await running;
    expect([run.isRunning.value, run.canResume.value, log.solvers]).toEqual([false, true, 1]);
    expect(await (await run.export())[0].blob.text()).toMatch(/verdict: Not converged/);
    await run.resume();
    expect([log.begun, log.solvers, errors]).toEqual([[1, 2, 3, 4, 4, 5, 6], 0, []]);
  });

  it("goes on out of sight, and frees its solver there once it is stopped", async () => {
    const { run, log, isWanted, held } = await setUp({ heldAt: 3 });
    await held();
    isWanted.value = false;
    expect(run.isRunning.value).toBe(true);
    run.stop();
    await vi.waitUntil(() => log.solvers === 0);
    isWanted.value = true;
    await run.resume();
    expect(log.begun).toEqual([1, 2, 3, 3, 4, 5, 6]);
  });

  it("starts afresh on a restart, with one solver at a time", async () => {
    const { run, log, held } = await setUp({ heldAt: 3 });
    await held();
    await run.start();
    expect([log.begun, log.solvers]).toEqual([[1, 2, 3, 1, 2, 3, 4, 5, 6], 0]);
  });

  it("is out of date after an edit, keeps its own request, and is current again after undo", async () => {
    const { run, history } = await setUp();
    await run.start();
    history.apply(addSource({ ...BALL, visible: false }));
    expect(run.isStale.value).toBe(false);
    history.apply(changeInversion({ assumedErrors: { percent: 5 } }));
    expect([run.isStale.value, run.shown.value.request.assumedErrors, await run.add()]).toEqual([
      true,
      { percent: 0 },
      false,
    ]);
    history.undo();
    expect(run.isStale.value).toBe(false);
  });

  it("is put away with its study, and comes back with it", async () => {
    const { run, history, held } = await setUp({ heldAt: 2 });
    await held();
    history.apply(setStudy(undefined));
    expect([run.isRunning.value, run.shown.value]).toEqual([false, undefined]);
    history.undo();
    expect(run.canResume.value).toBe(true);
  });

  it("is added to the model as one step to undo", async () => {
    const { run, history, project } = await setUp();
    await run.start();
    expect([await run.add(), run.isAdded.value, project.value.study.bodies]).toEqual([true, true, [BALL]]);
    history.undo();
    expect([run.isAdded.value, run.isStale.value, history.canUndo.value]).toEqual([false, false, false]);
  });

  it("shows a fault of a step in place", async () => {
    const { run, log, errors } = await setUp({ failsAt: 2 });
    await run.start();
    expect([run.failure.value, run.isRunning.value, log.solvers, errors]).toEqual([
      "The data cannot be fitted.",
      false,
      0,
      [],
    ]);
  });
});

describe("a plan", () => {
  it.each([
    [
      "errors of zero",
      changeInversion({ assumedErrors: { percent: 5, floor: 0 } }),
      /5 % plus 0 mGal, must be greater than 0/,
    ],
    ["a negative error", changeInversion({ assumedErrors: { percent: 0, floor: -1 } }), /must be greater than 0/],
    ["no values", changeSurvey({ valueColumn: undefined }), /no values to fit/],
  ])("refuses %s in place", async (_, edit, message) => {
    const { run, history, errors } = await setUp();
    history.apply(edit);
    await planned(run);
    expect(run.fault.value).toMatch(message);
    expect([run.overview.value, errors]).toEqual([undefined, []]);
  });

  it("refuses more memory than a tab has", async () => {
    const { run, log } = await setUp({ bytes: 5e9 });
    await run.start();
    expect(run.failure.value).toMatch(/5\.0 GB of memory, and the limit is 3\.0 GB/);
    expect(log.begun).toEqual([]);
  });
});

describe("the study's data", () => {
  const dataOf = ({ session, project }) => studyData(session, studyDataRequest(project), {});

  it("are the values less the ticked sources and a typed offset, without gaps", async () => {
    const bench = await new StudyBench(engine()).drop(survey(VALUES.with(1, "NaN")));
    bench.apply(addSource(BALL)).apply(changeStudy({ offset: 2 }));
    const { data } = await dataOf(bench.apply(changeInversion({ assumedErrors: { percent: 10, floor: 0.5 } })));
    const gm = 6.6743e-11 * 500 * (4 / 3) * Math.PI * 100 ** 3;
    expect(data.values).toHaveLength(8);
    for (const [index, value] of VALUES.toSpliced(1, 1).entries()) {
      const distance = Math.hypot(data.stations.x[index] - 100, data.stations.y[index] - 100, 300);
      expect(data.values[index]).toBeCloseTo(value - 2 - (1e5 * gm * 300) / distance ** 3, 3);
      expect(data.errors[index]).toBeCloseTo(0.5 + Math.abs(value) / 10, 12);
    }
  });

  it("take the assumed errors once gridding has left their own behind", async () => {
    const rows = VALUES.map((value, i) => `${100 * (i % 3) + i},${100 * Math.floor(i / 3)},0,${value},0.3`);
    const file = csvFile("survey.csv", "easting,northing,upward,bouguer_mgal,error", rows);
    const bench = await new StudyBench(engine()).drop(file);
    bench.apply(changeInversion({ assumedErrors: { percent: 0, floor: 0.7 } }));
    expect(new Set((await dataOf(bench)).data.errors)).toEqual(new Set([0.3]));
    bench.apply(changeSurvey({ steps: [STEPS.grid.defaults] }));
    expect(new Set((await dataOf(bench)).data.errors)).toEqual(new Set([0.7]));
  });

  it("are refused after a filter that the computed field would have to pass", async () => {
    const nodes = { west: 5e5, south: 4e6, step: 100, columns: 8, rows: 8 };
    const bench = await new StudyBench(engine()).drop(gridFile("gravity.asc", nodes, (x, y) => Math.sin(x + y)));
    const filter = Object.values(STEPS).find(({ filtersComputed, label }) => filtersComputed && /deriv/i.test(label));
    await expect(dataOf(bench.apply(changeSurvey({ steps: [filter.defaults] })))).rejects.toThrow(/Remove that step/);
  });
});

describe("an inversion's settings", () => {
  const settings = { method: "levelSet", assumedErrors: { percent: 1 }, voxels: { depth: 5 }, satellite: { own: 1 } };
  const atWork = async () => (await new StudyBench(engine()).drop(survey())).apply(changeInversion(settings));

  it("stay for a second survey of the place", async () => {
    expect((await (await atWork()).drop(survey(VALUES, 10))).project.inversion).toEqual(settings);
  });

  it("go with their study, but for the method and what is apart from any study", async () => {
    const { inversion } = (await (await atWork()).drop(survey(VALUES, 1e5))).project;
    expect(inversion).toEqual({ method: "levelSet", satellite: { own: 1 } });
  });
});
