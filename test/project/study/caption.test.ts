import { expect, it } from "vitest";
import { studyCaption } from "../../../src/project/study/caption.ts";
import { changeStudy, editSteps } from "../../../src/project/study/edits.ts";
import { STUDY_EXAMPLES } from "../../../src/project/study/examples.ts";
import { WITHOUT_EDGES } from "../../../src/project/study/export.ts";
import { studyRequest } from "../../../src/project/study/request.ts";
import { likelyThickness } from "../../../src/project/study/slab-depth.ts";
import { STEPS } from "../../../src/survey/steps.ts";
import { useEngine } from "../../support/engines.ts";
import { StudyBench } from "../../support/studies.ts";

const engine = useEngine();

async function opened(title) {
  const bench = new StudyBench(engine());
  return bench.apply(await STUDY_EXAMPLES.find((example) => example.title.includes(title)).prepare(bench));
}

async function captionOf(bench) {
  const { observation, offset } = await bench.solve();
  return studyCaption(studyRequest(bench.project), observation, offset);
}

it("a caption gives the steps, the offset and each source's density", async () => {
  const bench = (await opened("salt")).apply(editSteps(() => [STEPS.grid.defaults, { kind: "upward", distance: 200 }]));
  const caption = await captionOf(bench);
  expect(caption.processing).toMatch(/^Grid.*; Upward continuation \(distance 200 m\)$/);
  expect(caption.computed).toMatch(/plus a fitted offset of 1\d(\.\d)? mGal$/);
  expect(caption["sources and their density contrasts"]).toBe("Cap rock (100 kg/m³); Salt (−120 kg/m³)");
  expect(JSON.stringify(caption)).not.toMatch(/step \d|engine|_|edges/);
});

it("a magnetic caption says which north", async () => {
  expect(await captionOf(await opened("dike"))).toMatchObject({
    "ambient field": "51000 nT, inclination 65°, declination 5° from grid north",
    "sources and their susceptibilities": "Dike (0.02 SI)",
  });
});

it.each([true, false])(
  "continued edges (%s) are stated with the numbers and in exported sources",
  async (continueEdges) => {
    const bench = (await opened("basin")).apply(changeStudy({ continueEdges }));
    expect((await captionOf(bench)).computed.includes("continued past")).toBe(continueEdges);
    const [table] = await bench.export({ what: "stations", format: "csv" });
    expect(await table.text()).toMatch(continueEdges ? /edges: continued/ : /edges: the layers end/);
    for (const what of ["prisms", "voxels"]) {
      const files = await bench.export({ what });
      expect((await files[0].text()).includes(WITHOUT_EDGES)).toBe(continueEdges);
      expect((await bench.list(...files)).at(-1)).toMatchObject({ kind: what, bottom: -500 });
    }
  },
);

it("the basin's anomaly asks for room down to its true floor, 4 km deep", async () => {
  const bench = await opened("basin");
  const thickness = likelyThickness(bench.project.study.layers, (await bench.solve()).observation);
  expect(thickness).toBeGreaterThan(4000);
  expect(thickness).toBeLessThan(8000);
});
