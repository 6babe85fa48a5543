import { expect, it } from "vitest";
import { applyFit, changeSource, changeStudy } from "../../../src/project/study/edits.ts";
import { cellsWithin, editedValues, paintCells } from "../../../src/project/study/voxel-edits.ts";
import { useEngine } from "../../support/engines.ts";
import { errorOverPeak } from "../../support/measures.ts";
import { body, csvFile, StudyBench } from "../../support/studies.ts";

const engine = useEngine();
const box = (id, west, density) =>
  body(id, { kind: "box", west, east: west + 100, south: 0, north: 100, bottom: -150, top: -50 }, { density });

/** Four cells in a row, in g/cm³: the second is cut off, the third erased and the fourth painted. */
async function editedRow() {
  const stations = [0, 1, 2, 3, 4].map((i) => `${90 * i},${40 + 9 * i},10,${0.2 - 0.02 * i}`);
  const bench = await new StudyBench(engine()).drop(csvFile("survey.csv", "easting,northing,height,gravity", stations));
  await bench.drop(
    new File(["4 1 1\n0 0 -50\n4*100\n100\n100\n"], "row.msh"),
    new File(["-0.5\n0.05\n0.4\n0.02\n"], "row.den"),
  );
  const painted = paintCells(paintCells(undefined, [3, 2], 0.03), [2], 0);
  return bench.apply(changeSource(1, { cutOff: 0.1, painted })).apply(changeStudy({ offset: 0 }));
}

it("gives an edited model the field of the boxes that are left", async () => {
  const bench = await editedRow();
  const { computed } = await bench.solve();
  bench.apply(changeStudy({ imports: [], bodies: [box(1, 0, -500), box(2, 300, 30)] }));
  expect(errorOverPeak(computed, (await bench.solve()).computed)).toBeLessThan(1e-9);
});

it("exports the edited values", async () => {
  const bench = await editedRow();
  const [, model] = await bench.export({ what: "voxels", id: 1 });
  expect((await model.text()).trim().split("\n").map(Number)).toEqual([-0.5, 0, 0, 0.03]);
});

it("scales the cut-off and the painted cells too, so a fitted factor gives the promised misfit", async () => {
  const bench = await editedRow();
  const fit = await bench.fit([1]);
  expect((await bench.apply(applyFit(fit)).solve()).rms / fit.rms).toBeCloseTo(1, 6);
});

it("leaves air as it is, and restores painted cells", () => {
  const painted = paintCells(undefined, [0, 1, 2, 99], 7);
  const read = Float64Array.of(Number.NaN, 1, 2);
  expect([...editedValues({ scale: 10, painted }, read)]).toEqual([Number.NaN, 70, 70]);
  expect([...editedValues({ scale: 10, painted: paintCells(painted, [1], undefined) }, read)]).toEqual([
    Number.NaN,
    10,
    70,
  ]);
  expect(paintCells(painted, painted.cells, undefined)).toBeUndefined();
});

it("takes the cells that the brush touches", () => {
  const mesh = { x: Float64Array.of(0, 10, 20, 100), y: Float64Array.of(0, 10), z: Float64Array.of(-20, -10, 0) };
  expect(cellsWithin(mesh, [15, 5, -5], [1, 1, 1])).toEqual([4]);
  // The faces are 5 m away, and the corners 7.07 m.
  expect(cellsWithin(mesh, [15, 5, -5], [7, 7, 7])).toEqual([1, 3, 4, 5]);
  expect(cellsWithin(mesh, [15, 5, 8], [7, 7, 7])).toEqual([]);
});
