import { describe, expect, it } from "vitest";
import { JOBS } from "../../src/project/compute/jobs.ts";
import { PROJECT_JOBS } from "../../src/project/compute/project-jobs.ts";
import { EXAMPLES } from "../../src/project/examples.ts";
import { changeInversion } from "../../src/project/invert/inversion.ts";
import { BODY_EXAMPLE } from "../../src/project/shape/example.ts";
import { describeWork } from "../../src/project/storage/describe-work.ts";
import { changeStudy, removeSource, setStudy } from "../../src/project/study/edits.ts";
import { gridUse, startStudy, withCrs } from "../../src/project/study/from-data.ts";
import { studyOnEarth } from "../../src/project/study/spherical-data.ts";
import { asExample } from "../../src/project/work.ts";
import { Workbench } from "../../src/project/workbench.ts";
import { useEngine } from "../support/engines.ts";
import { newSession } from "../support/projects.ts";
import { csvFile, gridFile, StudyBench } from "../support/studies.ts";

const engine = useEngine();
const survey = (name, lon) =>
  csvFile(name, "lon,lat,height,bouguer_mgal", [`${lon},45,0,1`, `${lon + 0.1},45,0,2`, `${lon},45.1,0,3`]);
const example = (title) => EXAMPLES.find((one) => one.title.includes(title));

async function atWork() {
  const bench = await new StudyBench(engine()).drop(survey("private.csv", 9));
  return bench.apply((project) => ({ ...project, work: "first", name: "Mine", shownData: project.data[0].id }));
}

describe("the work that autosave keeps", () => {
  it.each([
    ["data of another place", (bench) => bench.drop(survey("far.csv", 100))],
    ["Start over", (bench) => bench.apply(setStudy(undefined))],
    ["a new study from a file", async (bench) => bench.apply(await startStudy(bench.project.data[0]))],
    ["a crustal model", (bench) => bench.apply(studyOnEarth({ ...bench.project.study }))],
  ])("is not overwritten after %s", async (_, replace) => {
    const { project } = await replace(await atWork());
    expect(project.work).not.toBe("first");
    expect(project.name).toBeUndefined();
  });

  it("goes on through edits, a second survey and another coordinate system", async () => {
    const bench = await (await atWork()).drop(survey("near.csv", 9.01));
    bench.apply(changeStudy({ offset: 3 })).apply(await withCrs(bench.project, "EPSG:32633"));
    expect(bench.project).toMatchObject({ work: "first", name: "Mine" });
  });

  it("leaves out an example until it is changed", async () => {
    const bench = (await atWork()).apply(asExample(example("Andes").open));
    const { work } = bench.project;
    expect(setStudy(undefined)(bench.project).work).toBe(work);
    expect(bench.apply(changeStudy({ height: 1 })).apply(setStudy(undefined)).project.work).not.toBe(work);
  });

  const wells = { surfaces: [{ layer: 3, side: "bottom", controls: [{ x: -68, y: -22, height: -60000 }] }] };

  it("keeps an example to which only control points were added", async () => {
    const bench = (await atWork()).apply(asExample(example("Andes").open));
    const { work } = bench.project;
    expect(setStudy(undefined)(changeInversion({ method: "interface" })(bench.project)).work).toBe(work);
    expect(setStudy(undefined)(changeInversion({ interface: wells })(bench.project)).work).not.toBe(work);
  });

  it("drops a layer's control points with it, and with no other", async () => {
    const bench = (await atWork()).apply(asExample(example("Andes").open)).apply(changeInversion({ interface: wells }));
    expect(bench.apply(removeSource(1)).project.inversion.interface).toEqual(wells);
    expect(bench.apply(removeSource(3)).project.inversion.interface.surfaces).toEqual([]);
  });

  it("keeps assumed errors through the satellite example, but not for another field", async () => {
    const assumedErrors = { percent: 1, floor: 0.05 };
    const bench = (await atWork()).apply(changeInversion({ assumedErrors }));
    bench.apply(await example("GOCE").prepare(bench));
    expect(bench.project.inversion.assumedErrors).toEqual(assumedErrors);
    await bench.drop(csvFile("tmi.csv", "lon,lat,height,total_field_nT", ["9,45,0,1", "9.1,45,0,2", "9,45.1,0,3"]));
    expect([bench.project.study.field, bench.project.inversion.assumedErrors]).toEqual(["total_field", undefined]);
  });

  it("is not overwritten by a shape that takes the body's place", async () => {
    const session = newSession();
    const bench = new Workbench({ run: (job, input) => JOBS[job](session, input, {}) }, (error) =>
      expect.unreachable(error),
    );
    bench.history.apply((project) => ({ ...project, body: { ...BODY_EXAMPLE.open(project).body, period: 9000 } }));
    const corners = ["v 0 0 0", "v 1 0 0", "v 0 1 0", "v 0 0 1", "f 1 3 2", "f 1 2 4", "f 2 3 4", "f 1 4 3"];
    const works = [bench.project.value.work];
    for (let time = 0; time < 2; time++) {
      await bench.open({ sources: [csvFile("rock.obj", "# a rock", corners)] });
      works.push(bench.project.value.work);
    }
    expect(works[1]).not.toBe(works[0]);
    expect(works[2]).toBe(works[1]);
  });
});

describe("an example after a private survey", () => {
  async function shared({ session, project }, workspace) {
    const { fragment, held } = await PROJECT_JOBS.linkProject(session, { project, view: { workspace } }, {});
    const opened = await PROJECT_JOBS.openProject(newSession(), { from: { link: fragment }, listed: [] }, {});
    expect(opened.project.data.map(({ name }) => name)).toEqual(held);
    return held;
  }

  it("is titled and shared without it, unless the map shows it", async () => {
    const bench = await atWork();
    bench.apply(asExample(await example("basin").prepare(bench)));
    expect(describeWork(bench.project).title).toBe("Basin gravity");
    expect(await shared(bench, "model")).toEqual(["Basin gravity"]);
    expect(await shared(bench, "field")).toEqual(["private.csv", "Basin gravity"]);

    const [dem] = await bench.list(
      gridFile("dem.asc", { west: 0, south: 0, step: 9000, columns: 6, rows: 5 }, () => 1),
    );
    expect(await shared(bench.apply(changeStudy({ terrain: gridUse(dem, "top") })), "model")).toContain("dem.asc");
  });
});
