/** The fixtures are what users of a release have stored. Never remake or change them: add those of the next version. */
import { readdirSync, readFileSync } from "node:fs";
import { afterAll, describe, expect, it } from "vitest";
import { createEngine } from "../../../src/engine/create-engine.ts";
import { evaluateStudy } from "../../../src/project/compute/study/evaluate-study.ts";
import { gather, IN_FILE } from "../../../src/project/file/gather.ts";
import { fromLink } from "../../../src/project/file/link.ts";
import { projectDocument } from "../../../src/project/file/schema/document.ts";
import { unpack } from "../../../src/project/file/unpack.ts";
import { VERSION } from "../../../src/project/file/versions.ts";
import { replaceIds } from "../../../src/project/file/walk.ts";
import { FIXTURES, newSession, numbersOf, openFixture } from "../../support/projects.ts";
import { schemaLines, unusedKeys } from "../../support/stored-keys.ts";

const NAMES = readdirSync(FIXTURES).filter((name) => /\.(plumbline|link)$/.test(name));
const linesOf = (name) => readFileSync(`${FIXTURES}/${name}`, "utf8").trimEnd().split(/\r?\n/);
const documentOf = (name) =>
  name.endsWith(".link") ? fromLink(linesOf(name)[0]) : unpack(name, readFileSync(`${FIXTURES}/${name}`));

const engine = await createEngine({ backend: "cpu", threads: 1 });
afterAll(() => engine.dispose());

async function opened(name) {
  const session = newSession();
  session.useEngine(engine);
  return { session, ...(await openFixture(session, name)) };
}

it("every version has a file and a link", () => {
  for (let version = 1; version <= VERSION; version++) {
    expect(NAMES).toEqual(expect.arrayContaining([`version-${version}.plumbline`, `version-${version}.link`]));
  }
});

it("the schema changes only with the version", () => {
  expect(schemaLines(projectDocument)).toEqual(linesOf(`version-${VERSION}.keys.txt`));
});

it("the schema still has all that version 1 had", () => {
  expect(schemaLines(projectDocument)).toEqual(expect.arrayContaining(linesOf("version-1.keys.txt")));
});

it("the fixtures use every key that can be stored", async () => {
  expect(unusedKeys(projectDocument, await Promise.all(NAMES.map(documentOf)))).toEqual([]);
});

describe.each(NAMES)("%s", (name) => {
  it("opens whole", async () => {
    const [stored, { session, project, view }] = [await documentOf(name), await opened(name)];
    const ids = new Map(stored.data.map(({ id }, index) => [id, project.data[index].id]));
    expect(await gather(session.holdings, { project, view }, IN_FILE)).toEqual(replaceIds(stored, ids));
  });

  it("gives the numbers that it gave when it was saved", async () => {
    const { session, project } = await opened(name);
    const numbers = await numbersOf(session, project);
    const rows = linesOf(`${name.match(/^version-\d+/)[0]}.numbers.csv`).map((line) => line.split(","));
    const recorded = rows.filter(([file]) => file === name);
    expect(recorded.length).toBeGreaterThan(1);
    for (const [, field, ...cells] of recorded) {
      const values = cells.map(Number);
      // A method may be replaced by another within the page's stated tolerance, 1e-4 of the peak, on either side.
      const tolerance = 2e-4 * Math.max(...values.filter(Number.isFinite).map(Math.abs));
      expect(numbers[field].map(Number.isNaN), field).toEqual(values.map(Number.isNaN));
      expect(
        Math.max(...values.map((value, i) => Math.abs(value - numbers[field][i]) || 0)),
        field,
      ).toBeLessThanOrEqual(tolerance);
    }
  });
});

it("version 1 holds what was put into it", async () => {
  const { session, project, view, missing } = await opened("version-1.plumbline");
  const entry = (name) => project.data.find((data) => data.name === name);
  expect([project.name, view]).toEqual(["Version 1", { workspace: "model", camera: { lon: 9, lat: 45, zoom: 2 } }]);
  expect(project.models.filter(({ id }) => missing.includes(id))).toMatchObject([{ name: "Large", maxDegree: 500 }]);
  expect(entry("moon.nc")).toMatchObject({ frame: "geographic", radius: 1737400 });
  expect(session.holdings.data(entry("block.den").id, "voxels").values.slice(21)).toEqual(
    Float64Array.of(0.21, 0.22, Number.NaN),
  );
  expect(session.holdings.data(project.study.observed.data, "points").extra[0].cells[59]).toBe("Ö59");
  expect(session.holdings.data(project.study.backdrop.image, "image").bytes.slice(1, 4)).toEqual(
    Uint8Array.of(80, 78, 71),
  );
  expect(Math.min(...project.study.layers[0].bottom.painted)).toBe(-150.5);
  expect(project.study.bodies.map(({ density }) => density)).toEqual([300, 450, 300, -220, "100 - 0.1 * z"]);
});

it("version 1's sphere attracts as a point mass", async () => {
  const { session, project } = await opened("version-1-sphere.link");
  const { values } = (await evaluateStudy(session, project, {})).result.fields.find(({ name }) => name === "computed");
  const gm = 6.6743e-11 * 400 * (4 / 3) * Math.PI * 500 ** 3;
  expect(values).toHaveLength(16);
  for (const [cell, value] of values.entries()) {
    const [east, north] = [1000 * (cell % 4) - 1500, 1000 * Math.floor(cell / 4) - 1500];
    expect(Math.abs(value / ((1e5 * gm * 1600) / Math.hypot(east, north, 1600) ** 3) - 1)).toBeLessThan(1e-3);
  }
});
