import { describe, expect, it } from "vitest";
import { meshShape } from "../../../src/data/voxels.ts";
import { designMesh } from "../../../src/inversion/voxels/design-mesh.ts";
import { rockCells } from "../../../src/inversion/voxels/ground.ts";
import { planVoxelInversion } from "../../../src/inversion/voxels/voxel-solver.ts";
import { InputError } from "../../../src/numerics/errors.ts";
import { ambient, evenMesh, latticePlaces, overCells, pointsOf, scatteredPlaces } from "./scenes.ts";

const mesh = evenMesh(10, 8, 8);
const places = latticePlaces(10, 8);
const filled = (value, count = 80) => new Float64Array(count).fill(value);
const moved = (move) => ({ stations: pointsOf(places.map(move)) });
const problem = { mesh, stations: pointsOf(places), values: filled(2).with(0, 0), errors: filled(0.1), field: "g_z" };
const plan = (changes, settings = {}) =>
  planVoxelInversion({ ...problem, ...changes }, { bounds: [0, 1000], ...settings });
const raisedMesh = { ...mesh, z: mesh.z.map((height) => 10 * height + 300) };
const farMesh = { ...mesh, x: mesh.x.map((x) => x + 3e5), y: mesh.y.map((y) => y + 6e6) };

describe("planning a voxel inversion", () => {
  it("has no warning for an ordinary problem, and names its operator", () => {
    const { warnings, notes } = plan({});
    expect(warnings).toEqual([]);
    expect(notes).toMatchObject({ operator: expect.stringMatching(/^FFT/), errors: "as stated, 0.1 mGal" });
  });

  it.each([
    [/bounds are swapped/, {}, { bounds: [300, -600] }],
    [/bounds are equal/, {}, { bounds: [5, 5] }],
    [
      /beyond any rock's density. If they are in kg\/m³, give -0.6 and 0.3/,
      { densityUnit: "g/cm³" },
      { bounds: [-600, 300] },
    ],
    [/beyond any rock's susceptibility/, { field: "total_field", ambient }, {}],
    [/80 of 80 are not: station 1 has an error of zero.*error floor/, { errors: filled(0) }, {}],
    [/1 of 80 are not: station 4 has a negative error, -1/, { errors: filled(1).with(3, -1) }, {}],
    [/station 8 has no error/, { errors: filled(1).with(7, Number.NaN) }, {}],
    [/error of zero. Add an error floor/, {}, { errorPercent: 2 }],
    [/Neither may be negative/, {}, { errorFloor: -1 }],
    [/prior is on another mesh: it has 600 values.*needs 640/, { prior: filled(0, 600) }, {}],
    [/prior runs from 2670 to 2670 kg\/m³, outside the bounds/, { prior: filled(2670, 640) }, {}],
    [/seem to be in degrees/, { mesh: farMesh, ...moved(([x, y]) => [x / 1e4 - 70, y / 1e4 - 36, 0]) }, {}],
    [/seem to be in degrees/, moved(([x, y]) => [x / 1e4 + 20, y / 1e4 + 36, 0]), {}],
    [/No station lies over the mesh.*swapped/, { mesh: farMesh, ...moved(([x, y]) => [y + 6e6, x + 3e5, 0]) }, {}],
    [/No station lies over the mesh.*one coordinate system/, { mesh: farMesh }, {}],
    [/deep inside the mesh.*positive up/, moved(([x, y]) => [x, y, -200]), {}],
    [/deep inside the mesh.*sign/, { mesh: raisedMesh, ...moved(([x, y]) => [x, y, -290]) }, {}],
    [/below the mesh/, moved(([x, y], i) => [x, y, i ? 0 : -999]), {}],
    [/about 150 m below the ground/, { ground: filled(0), ...moved(([x, y]) => [x, y, -150]) }, {}],
    [/Every cell is air/, { ground: filled(-500) }, {}],
    [/needs the ambient field/, { field: "b_u" }, {}],
    [/not linear/, { field: "total_field_exact", ambient }, {}],
    [/Earth's whole field/, { values: filled(979_800) }, {}],
    [/No station has a value/, { values: filled(Number.NaN) }, {}],
  ])("refuses with %s", (message, changes, settings) => {
    expect(() => plan(changes, settings)).toThrow(InputError);
    expect(() => plan(changes, settings)).toThrow(message);
  });

  it.each([
    [/no errors, so 0.02 mGal plus 2% of each value is assumed/, { errors: undefined }, {}],
    [/If they are in g\/cm³/, {}, { bounds: [-0.6, 0.3] }],
    [/leave out 0/, {}, { bounds: [2200, 3000] }],
    [/8 of 80 stations lie beside the mesh/, moved(([x, y]) => [x + 40, y, 0]), {}],
    [/80 of 80 stations lie inside the mesh, up to 60 m/, moved(([x, y]) => [x, y, -60]), {}],
    [
      /1 stations lie inside the mesh, up to 70 m/,
      { ground: filled(0), ...moved(([x, y], i) => [x, y, i ? 0 : -70]) },
      {},
    ],
    [/about 900 m above/, moved(([x, y]) => [x, y, 900]), {}],
    [/edges of cells, where g_zz is infinite/, { field: "g_zz", ...moved(([x, y]) => [x + 20, y, 0]) }, {}],
  ])("warns with %s", (message, changes, settings) => {
    expect(plan(changes, settings).warnings).toEqual([expect.stringMatching(message)]);
  });

  it("takes a floor and a percentage in place of faulty errors, and ignores those of gaps", () => {
    const { notes } = plan({ errors: filled(0) }, { errorFloor: 0.05, errorPercent: 1 });
    expect(notes.errors).toBe("0.05 mGal plus 1% of each value, in place of those stated");
    const gap = plan({ values: filled(1).with(5, Number.NaN), errors: filled(1).with(5, 0) });
    expect(gap.notes.data).toMatch(/79 stations.*1 more/);
  });
});

describe("the ground", () => {
  const slope = (x) => (x < 200 ? 0 : -100);
  const cellsOf = (changes) => {
    const own = { ...problem, ...moved(([x, y]) => [x, y, slope(x)]), ...changes };
    return rockCells(own, own.stations, false, { notes: {}, warnings: [] });
  };
  const depths = overCells(mesh, (x, _, z) => slope(x) - z);

  it.each([
    ["the stations", {}],
    ["a topography", { ground: Float64Array.from(places, ([x]) => slope(x)) }],
    ["a topography with a gap", { ground: Float64Array.from(places, ([x]) => slope(x)).with(17, Number.NaN) }],
    ["a list of active cells", { active: Uint8Array.from(depths, (depth) => depth > 0) }],
    ["a prior's air", { prior: depths.map((depth) => (depth > 0 ? 0 : Number.NaN)) }],
  ])("follows %s, and depths count from it", (_, changes) => {
    const cells = cellsOf(changes);
    expect(Array.from(cells.numbers, (number) => number >= 0)).toEqual(Array.from(depths, (depth) => depth > 0));
    expect(cells.depths).toEqual(depths.filter((depth) => depth > 0));
  });

  it("adds the stations' clearance to the depths", () => {
    expect(cellsOf(moved(([x, y]) => [x, y, 80])).depths).toEqual(overCells(mesh, (_x, _y, z) => 80 - z));
  });
});

describe("a designed mesh", () => {
  it("has a cell under each node of a grid with gaps, and even padding", () => {
    const stations = pointsOf(latticePlaces(30, 20, 25, () => 12).filter((_, i) => i % 7));
    const designed = designMesh(stations, { padding: 4 });
    expect(meshShape(designed).slice(0, 2)).toEqual([38, 28]);
    expect([designed.x[4], designed.x[5], designed.z.at(-1)]).toEqual([7.5, 32.5, 12]);
    const values = filled(1, stations.x.length);
    expect(plan({ mesh: designed, stations, values, errors: values }).notes.operator).toMatch(/exact, on 1 lattice/);
  });

  it("reaches beyond scattered stations, and from the highest to the depth below the lowest", () => {
    const stations = pointsOf(scatteredPlaces(200, 9000, 6000, (x) => x / 20));
    const { x, z } = designMesh(stations, { depth: 3000 });
    expect(x[1] - x[0]).toBeLessThan(Math.sqrt((9000 * 6000) / 200));
    expect([x[0] < -500, x.at(-1) > 9500, z[0] <= Math.min(...stations.z) - 3000]).toEqual([true, true, true]);
    expect(z.at(-1)).toBe(Math.max(...stations.z));
  });

  it("is refused for one place, and where it would be vast", () => {
    expect(() => designMesh(pointsOf([[1, 2, 3]]))).toThrow(/two or more places/);
    expect(() => designMesh(problem.stations, { cellSize: 0.01 })).toThrow(/Choose larger ones/);
  });
});
