import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { changeInversion } from "../../src/project/invert/inversion.ts";
import { INVERSION_METHODS } from "../../src/project/invert/methods.ts";
import { changeStudy } from "../../src/project/study/edits.ts";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { useEngine } from "../support/engines.ts";
import { saved } from "../support/projects.ts";
import { buriedMassCsv, StudyBench } from "../support/studies.ts";

const folder = scratchFolder();
const plumbline = commandIn(folder);
const engine = useEngine();

describe("plumbline run, on a saved inversion", () => {
  let inPage = null;
  beforeAll(async () => {
    const bench = await new StudyBench(engine()).drop(new File([buriedMassCsv()], "survey.csv"));
    const save = async (name, workspace) =>
      writeFileSync(join(folder, name), await saved(bench.session, bench.project, { workspace }));
    bench.apply(changeInversion({ voxels: { cellSize: 100, depth: 600 } }));
    await save("fit.plumbline", "invert");
    await save("study.plumbline", "model");
    const request = INVERSION_METHODS.voxels.request(bench.project);
    await bench.compute.run("openRun", { id: "page", method: "voxels", request });
    while (!inPage?.verdict)
      inPage = await bench.compute.run("advanceRun", { id: "page", serial: inPage?.serial ?? 0 });
  });

  it("gives the page's numbers and verdict, and the method's files", () => {
    const outcome = plumbline("run fit.plumbline --export fit- --timing");
    const rows = csvRows(outcome);
    expect(rows).toHaveLength(inPage.computed[0].values.length);
    for (const [station, { computed }] of rows.entries())
      expect(computed).toBeCloseTo(inPage.computed[0].values[station], 8);
    const [verdict, timing] = outcome.stderr.trimEnd().split("\n").slice(-2);
    expect([verdict, Object.keys(JSON.parse(timing))]).toEqual([
      `Converged. ${inPage.verdict.reason}`,
      ["read", "compute", "write"],
    ]);
    const model = readFileSync(join(folder, "fit-voxels.den"), "utf8").trim().split("\n");
    expect(model).toHaveLength(inPage.picture.length);
  });

  it("refuses what does not apply, before any step", () => {
    expectFailure(plumbline("run study.plumbline --export fit-"), /are for an inversion\. Add --workspace invert/);
    expectFailure(plumbline("run study.plumbline --workspace invert --grid 1"), /has its own stations/);
    expectFailure(plumbline("run fit.plumbline --export absent/ -o fit.csv"), /Cannot write absent/);
    expectFailure(plumbline("run fit.plumbline --memory-limit 0.0001 -o fit.csv"), /would need about/);
    expect(existsSync(join(folder, "fit.csv"))).toBe(false);
  });
});

describe("a UBC file of vertical components", () => {
  it("is refused as total_field by the page and by plumbline run, and taken as b_u", async () => {
    const rows = [0, 100, 200].flatMap((x) => [0, 100, 200].map((y) => `${x} ${y} 10 ${x + y} 2`));
    const file = new File([["60 10 50000", "-90 0 1", 9, ...rows, ""].join("\n")], "vertical.mag");
    const bench = await new StudyBench(engine()).drop(file);
    const open = (id) =>
      bench.compute.run("openRun", { id, method: "voxels", request: INVERSION_METHODS.voxels.request(bench.project) });
    await expect(open("total")).rejects.toThrow(/holds no total-field anomaly/);
    writeFileSync(join(folder, "up.plumbline"), await saved(bench.session, bench.project, { workspace: "invert" }));
    expectFailure(plumbline("run up.plumbline --quiet"), /holds no total-field anomaly/);
    bench.apply(changeStudy({ field: "b_u" }));
    await expect(open("up")).resolves.toBeDefined();
  });
});
