import { describe, expect, it } from "vitest";
import { holdData } from "../../../src/project/compute/open-job.ts";
import { PROJECT_JOBS } from "../../../src/project/compute/project-jobs.ts";
import { addModel, removeData } from "../../../src/project/edits.ts";
import { EMPTY_PROJECT } from "../../../src/project/project.ts";
import {
  addCore,
  changeBody,
  changeLayer,
  scaleDensities,
  showBody,
  takeIntoBody,
  useSurface,
} from "../../../src/project/shape/edits.ts";
import { BODY_EXAMPLE } from "../../../src/project/shape/example.ts";
import { bodyRequest, seriesRequest } from "../../../src/project/shape/request.ts";
import { createStudy } from "../../../src/project/study/study.ts";
import { gfcText, newSession, projectOf, reopened, saved, tampered } from "../../support/projects.ts";
import { boxObj, pointMassGfc } from "../../support/whole-bodies.ts";

const session = newSession();
const earth = await projectOf(session, { "earth.gfc": gfcText("Earth", 4) });
const shape = await projectOf(session, { "rock.obj": boxObj([3, 2, 1]) });
const gravity = await projectOf(session, { "rock.gfc": pointMassGfc("Rock", 800, 3000) });

/** As the workbench lists files. */
function opening(before, { data, models }, isShown) {
  const listed = models.reduce((project, model) => addModel(model)(project), {
    ...before,
    data: [...before.data, ...data],
  });
  return takeIntoBody({ data, models }, before, isShown)(listed);
}

describe("files that are opened", () => {
  const studying = { ...earth, study: createStudy({ west: 0, east: 5, south: 0, north: 5 }, []) };

  it("become a body beside the study, which keeps its own model", () => {
    const project = opening(opening(studying, shape, false), gravity, true);
    expect(project).toMatchObject({ showsBody: true, activeModel: earth.activeModel, study: studying.study });
    expect(seriesRequest(project)).toMatchObject({ model: { name: "Rock" }, maxDegree: 2 });
    expect(showBody(false)(project)).toEqual({ ...project, showsBody: undefined });
  });

  it("take a unit that is not stated from the gravity model's size, in either order", () => {
    expect(opening(earth, shape, false).body).toMatchObject({ form: { kind: "mesh" } });
    expect(opening(earth, shape, false).body.form.unit).toBeUndefined();
    expect(opening(opening(earth, shape, false), gravity, true).body.form.unit).toBe("km");
    expect(opening(opening(earth, gravity, false), shape, false).body.form.unit).toBe("km");
  });

  it("leave a body alone that is not on the screen, or is opened again", () => {
    const project = changeBody({ period: 5000 })(opening(earth, shape, false));
    expect(opening(project, gravity, false).body).toBe(project.body);
    expect(opening(showBody(false)(project), shape, false)).toMatchObject({ body: project.body, showsBody: true });
    expect(bodyRequest(removeData(shape.data[0].id)(project))).toBeUndefined();
  });
});

describe("edits", () => {
  const layered = addCore(1e5)(addCore(1e5)(useSurface({ kind: "sphere", radius: 1e5 })(EMPTY_PROJECT)));

  it("scale every term of every layer", () => {
    const { layers } = scaleDensities(1.1)(changeLayer(0, { density: [2000, -100] })(layered)).body.form;
    expect(layers.map(({ density }) => density)).toEqual([[2200, -110], [3300], [4950]]);
  });

  it.each([
    [changeBody({ period: 0 }), /Leave it empty/],
    [changeBody({ series: { radius: -1 } }), /above 0/],
    [changeLayer(1, { top: { kind: "share", share: 1.2 } }), /between 0 and 100/],
    [changeLayer(2, { top: { kind: "share", share: 0.6 } }), /less than that of the layer around/],
    [changeLayer(0, { top: { kind: "share", share: 0.6 } }), /share of itself/],
    [changeLayer(0, { density: Array(8).fill(1) }), /up to 6/],
  ])("refuse what cannot be (%#)", (edit, message) => expect(() => edit(layered)).toThrow(message));
});

describe("a stored body", () => {
  const project = opening(opening(earth, shape, false), gravity, true);

  it("comes back from a file with its mesh and its model", async () => {
    const fresh = newSession();
    const back = (await reopened(fresh, await saved(session, project))).project;
    expect(back).toMatchObject({ body: project.body, showsBody: true, data: project.data });
    const [{ id }] = project.data;
    expect(fresh.holdings.data(id, "shape").mesh).toEqual(session.holdings.data(id, "shape").mesh);
  });

  it("is refused if a face names a vertex that is not there", async () => {
    const damaged = tampered(await saved(session, project), (_, members) => {
      members[Object.keys(members).find((path) => path.endsWith(".u32"))][0] = 8;
    });
    await expect(reopened(newSession(), damaged)).rejects.toThrow(/the project is damaged/);
  });

  it("fits a short link where it is a formula", async () => {
    const snapshot = { project: BODY_EXAMPLE.open(EMPTY_PROJECT), view: { workspace: "model" } };
    const { fragment } = await PROJECT_JOBS.linkProject(session, snapshot, {});
    expect(fragment.length).toBeLessThan(1000);
    const back = await PROJECT_JOBS.openProject(newSession(), { from: { link: fragment }, listed: [] }, {});
    expect(back.project.body).toEqual(snapshot.project.body);
  });
});

it("tesseroids on both sides of the date line are listed with the narrow span", () => {
  const bounds = Float64Array.of(170, -175, 0, 5, -900, 0, -175, -160, -5, 0, -100, 300);
  const tesseroids = { kind: "tesseroids", bounds, density: Float64Array.of(1, 2) };
  const entry = holdData(session, {
    kind: "tesseroids",
    name: "t.txt",
    format: "tesseroids",
    warnings: [],
    tesseroids,
  });
  expect(entry).toMatchObject({
    count: 2,
    bottom: -900,
    top: 300,
    extent: { west: 170, east: 200, south: -5, north: 5 },
  });
});
