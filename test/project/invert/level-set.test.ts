import { describe, expect, it } from "vitest";
import { TOLERANCE } from "../../../src/project/compute/study/forward-parts.ts";
import { changeLevelSet } from "../../../src/project/invert/level-set/choices.ts";
import { splittingSphere } from "../../../src/project/invert/level-set/example.ts";
import { LEVEL_SET_METHOD } from "../../../src/project/invert/level-set/method.ts";
import { changeStudy } from "../../../src/project/study/edits.ts";
import { newWorkId } from "../../../src/project/work.ts";
import { useEngine } from "../../support/engines.ts";
import { BALL, CUBE, vectorRows } from "../../support/level-sets.ts";
import { errorOverPeak } from "../../support/measures.ts";
import { csvFile, StudyBench } from "../../support/studies.ts";

const engine = useEngine();
const asked = ({ project }) => ({ method: "levelSet", request: LEVEL_SET_METHOD.request(project) });
const offBy = (centroid, centre) => Math.hypot(...centroid.map((at, axis) => at - centre[axis]));

async function invert({ compute }, input) {
  const shown = { id: newWorkId(), serial: 0 };
  const overview = await compute.run("openRun", { id: shown.id, ...input });
  for (;;) {
    const progress = await compute.run("advanceRun", shown);
    shown.serial = progress.serial;
    if (progress.verdict) return { ...overview, ...progress, shown };
  }
}

describe("level sets in a study", () => {
  it("split the example's sphere in two, whose field in the model is the run's", async () => {
    const bench = new StudyBench(engine());
    bench.apply(await splittingSphere(bench, {}));
    const { verdict, picture, computed, shown } = await invert(bench, asked(bench));
    expect([verdict.converged, picture.bodies.length]).toEqual([true, 2]);
    for (const [index, { shape }] of bench.project.study.bodies.entries()) {
      const { volume, centroid } = picture.bodies[index];
      expect(Math.abs(volume / ((4 / 3) * Math.PI * shape.semiAxes[0] ** 3) - 1)).toBeLessThan(0.06);
      expect(offBy(centroid, shape.centre)).toBeLessThan(22);
    }
    bench.apply(LEVEL_SET_METHOD.add(await bench.compute.run("runResult", shown)));
    expect(errorOverPeak((await bench.solve()).computed, computed[0].values)).toBeLessThan(TOLERANCE);

    const exported = async (name) =>
      (await bench.compute.run("exportRun", { ...shown, name })).map(
        ({ extension, blob }) => new File([blob], name + extension),
      );
    const entries = await bench.list(...(await exported("model")), ...(await exported("surface")));
    expect(entries.find(({ range }) => range).range).toEqual([0, 0.8]);
    expect(entries.at(-1).warnings).toEqual([]);
    expect(await (await exported("bodies"))[0].text()).toMatch(/Converged.*\nbody,easting,.*\n1,.*\n2,.*\n$/);
  });

  it("fit all three components of a dropped table of vectors, in the hollow within its stations", async () => {
    const bench = await new StudyBench(engine()).drop(
      csvFile("vectors.csv", "easting,northing,upward,g_e,g_n,g_z,error", vectorRows()),
    );
    expect((await bench.compute.run("planInversion", asked(bench))).plan.warnings.join()).toMatch(
      /300 kg\/m³ is assumed/,
    );
    bench.apply(changeLevelSet({ density: 500, divisions: 14 }));
    const { data, layout, verdict, picture } = await invert(bench, asked(bench));
    expect([data.components, layout.settings.box, verdict.converged]).toEqual([["g_e", "g_n", "g_z"], CUBE, true]);
    expect(offBy(picture.bodies[0].centroid, BALL[0].centre)).toBeLessThan(10);

    expect(asked(bench.apply(changeLevelSet({ oneComponent: true }))).request.data).toHaveLength(1);
    expect(() => asked(bench.apply(changeStudy({ field: "total_field" })))).toThrow(/field is total_field/);
  });
});
