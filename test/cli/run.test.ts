import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { FIXTURES, gfcText, newSession, projectOf, saved, tampered } from "../support/projects.ts";

const folder = scratchFolder();
const plumbline = commandIn(folder);
const write = (name, content) => writeFileSync(join(folder, name), content);
const field = { functional: "gravity_disturbance_sa", minDegree: 0, maxDegree: 12, height: 3000, zeroDegree: true };

async function saveAs(name, files, settings = () => ({})) {
  const session = newSession();
  for (const [file, text] of Object.entries(files)) write(file, text);
  const project = await projectOf(session, files, { field });
  write(name, await saved(session, { ...project, ...settings(project) }));
}

describe("plumbline run", async () => {
  const small = { "small.gfc": gfcText("Small", 20) };
  const showData = ({ data }) => ({ shownData: data[0].id });
  const synth = (model, where) =>
    csvRows(plumbline(`synth ${model} --functional gravity_disturbance_sa --max-degree 12 ${where}`));
  await saveAs("map.plumbline", small);
  await saveAs(
    "marks.plumbline",
    { ...small, "marks.csv": "lon,lat,height,tag\n10,45,100,7\n-60,-5,900,8\n" },
    showData,
  );
  await saveAs(
    "grid.plumbline",
    { "dem.asc": "ncols 2\nnrows 2\nxllcenter 5e5\nyllcenter 4e6\ncellsize 10\n1 2\n3 4\n" },
    showData,
  );
  await saveAs("large.plumbline", { "large.gfc": gfcText("Large", 500) });

  it("gives a Field project's map at its height, as synth does", () => {
    expect(csvRows(plumbline("run map.plumbline --region 0/3/40/42"))).toEqual(
      synth("small.gfc", "--grid 1 --region 0/3/40/42 --height 3000"),
    );
    expect(plumbline("run map.plumbline -o map.nc").status).toBe(0);
    expect(plumbline("info map.nc").stdout).toMatch(/361\D+181/);
  });

  it("gives the stations or the grid that it shows", () => {
    expect(csvRows(plumbline("run marks.plumbline"))).toEqual(synth("small.gfc", "--points marks.csv"));
    expect(csvRows(plumbline("run grid.plumbline")).map(({ value }) => value)).toEqual([1, 2, 3, 4]);
  });

  it("takes a large model from --model, and no other in its place", () => {
    expectFailure(plumbline("run large.plumbline --grid 90"), /needs Large.*large.gfc, with --model/);
    expectFailure(plumbline("run large.plumbline --model small.gfc"), /small.gfc is not the Large/);
    expect(csvRows(plumbline("run large.plumbline --model large.gfc --grid 90"))).toEqual(
      synth("large.gfc", "--grid 90 --height 3000"),
    );
  });

  it("gives a study from a link, with the built-in Earth and topography", () => {
    const link = `https://example.org/${readFileSync(`${FIXTURES}/version-1.link`, "utf8").trim()}`;
    const rows = csvRows(plumbline(["run", link]));
    const recorded = readFileSync(`${FIXTURES}/version-1.numbers.csv`, "utf8").split("\n");
    const [, name, first] = recorded.find((line) => line.startsWith("version-1.link,")).split(",");
    expect(rows).toHaveLength(48);
    expect(rows.find(({ lon, lat }) => lon === -71.5 && lat === -25.5)[name]).toBeCloseTo(Number(first), 2);
  });

  it("gives either workspace of a file, also from standard input", () => {
    const path = resolve(FIXTURES, "version-1.plumbline");
    expect(csvRows(plumbline(["run", path, "--workspace", "field"]))).toHaveLength(3);
    expect(csvRows(plumbline("run -", { input: readFileSync(path) }))).toHaveLength(60);
    expectFailure(plumbline(["run", path, "--grid", "1"]), /at its own stations/);
  });

  it("says why it cannot", () => {
    const bytes = readFileSync(join(folder, "map.plumbline"));
    write("cut.plumbline", bytes.subarray(0, 900));
    write(
      "next.plumbline",
      tampered(bytes, (manifest) => manifest.version++),
    );
    expectFailure(plumbline("run cut.plumbline"), /cut.plumbline: .*cut off/);
    expectFailure(plumbline("run next.plumbline"), /newer Plumbline/);
    expectFailure(plumbline("run small.gfc"), /small.gfc: this is no Plumbline project/);
    expectFailure(plumbline("run map.plumbline --workspace model"), /has no study/);
  });
});
