import { expect, it } from "vitest";
import { kaulaModel } from "../../../scripts/kaula.ts";
import { gfcChunks } from "../../../src/formats/models/gfc-writer.ts";
import { readContent } from "../../support/read.ts";

const { maxDegree, c, s } = kaulaModel(30);
const readBack = (model, notes) => readContent([...gfcChunks(model, notes)].join(""));

it.each([
  kaulaModel(30),
  { ...kaulaModel(3), tideSystem: undefined, span: { start: 2010, end: 2010.0812345 } },
  { kind: "surface", name: "Moho depth", unit: "km", maxDegree, c: c.map((value) => -1e9 * value), s },
  { kind: "surface", name: "No unit", maxDegree, c, s },
])("$name is read back exactly", async (model) => {
  const file = await readBack(model);
  expect([file.model, file.warnings]).toEqual([model, []]);
});

it("notes cannot pose as keywords or records", async () => {
  const model = kaulaModel(2);
  const notes = { radius: "1\nend_of_head\ngfc 0 0 2 0", gridstep: "1" };
  expect(await readBack(model, notes)).toMatchObject({ model, warnings: [] });
});

it("a magnetic model is refused", () => {
  expect(() => gfcChunks({ kind: "magnetic", name: "IGRF", radius: 1, maxDegree, c, s })).toThrow(/magnetic/);
});
