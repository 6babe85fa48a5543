import { describe, expect, it } from "vitest";
import { forwardSources } from "../../../src/forward/forward-sources.ts";
import { forwardShape } from "../../../src/forward/shape/forward-shape.ts";
import { massProperties } from "../../../src/forward/shape/mass-properties.ts";
import { G } from "../../../src/geodesy/units.ts";
import reference from "../../reference/prism.json";
import { describeOnBothEngines, useEngine } from "../../support/engines.ts";
import { errorOverPeak, minus, peak } from "../../support/measures.ts";
import {
  asStations,
  boxMesh,
  directions,
  ellipsoidMesh,
  joined,
  polyhedron,
  reversed,
  rowsOf,
  shapeRows,
  TENSOR,
  VECTOR,
} from "../../support/meshes.ts";

const fields = [...VECTOR, ...TENSOR];
const GROUPS = [
  [0, 1],
  [1, 4],
  [4, 10],
];
const worstError = (rows, expected, groups = GROUPS) =>
  Math.max(
    ...rows.flatMap((row, i) => groups.map((group) => errorOverPeak(row.slice(...group), expected[i].slice(...group)))),
  );

const sourceRows = async (engine, source, points) =>
  rowsOf(await forwardSources(engine.exact, [source], asStations(points), { fields }));
const prismRows = (engine, bounds, points) =>
  sourceRows(engine, { kind: "prisms", bounds: Float64Array.from(bounds), density: Float64Array.of(2670) }, points);

describeOnBothEngines("a polyhedron", ({ engine, backend, pick }) => {
  const tolerance = pick(1e-12, 1e-5);

  it.each(reference.cases.filter(({ density }) => density.length === 1))(
    "equals the prism of reference case $id ($kind)",
    async (known) => {
      const { prism, density, point, V, g, kind } = known;
      const result = await forwardShape(engine(), polyhedron(boxMesh(prism), density[0]), asStations([point]), {
        fields,
      });
      const [row] = rowsOf(result);
      const attraction = [g[0], g[1], -g[2]].map((value) => 1e5 * value);
      expect(Math.abs(row[0] / V - 1)).toBeLessThan(tolerance);
      expect(peak(minus(row.slice(1, 4), attraction))).toBeLessThan(
        tolerance * (peak(attraction) || (1e5 * Math.abs(V)) / (prism[1] - prism[0])),
      );
      const isSingular = kind === "edge" || kind === "corner";
      expect([result.buried, result.singular]).toEqual([kind === "inside" ? [0] : [], isSingular ? [0] : []]);
      if (isSingular) return expect(row.slice(4)).toEqual(TENSOR.map(() => NaN));
      const T = { ...known.T, ...known.T_outside };
      const tensor = [T.xx, T.yy, T.zz, T.xy, -T.xz, -T.yz].map((value) => 1e9 * value);
      expect(errorOverPeak(row.slice(4), tensor)).toBeLessThan(tolerance);
    },
  );

  it("holds from inside to a million sizes away, at map coordinates", async () => {
    const bounds = [499_600, 500_400, 4_999_500, 5_000_500, -900, -200];
    const points = directions(240).map((unit, i) =>
      unit.map((u, axis) => [5e5, 5e6, -550][axis] + u * 100 * 10 ** ((((i * 77) % 240) / 240) ** 2 * 7)),
    );
    const result = await forwardShape(engine(), polyhedron(boxMesh(bounds)), asStations(points), { fields });
    expect(worstError(rowsOf(result), await prismRows(engine(), bounds, points))).toBeLessThan(pick(5e-12, 1e-5));
    expect(result.conventions.method).toMatch(/exact formulas.*point masses/);
    expect(result.fields[3].errorEstimate === undefined).toBe(backend === "cpu");
  });

  it("holds a hair from faces, from their diagonals and from edges", async () => {
    const bounds = [-400, 400, -500, 500, -700, 0];
    const points = [1e-2, -1e-2, 30].flatMap((h) => [
      [100, -30, h],
      [200, 250, h],
      [400 + h, 17, h],
      [400 + h, 500 + h, h],
    ]);
    const rows = await shapeRows(engine(), polyhedron(boxMesh(bounds)), points, { fields });
    expect(worstError(rows, await prismRows(engine(), bounds, points))).toBeLessThan(pick(1e-10, 1e-5));
  });

  it("gives the outer limit on a tilted face, and marks only true edges and vertices", async () => {
    const mesh = ellipsoidMesh([900, 700, 500], 80);
    const corners = [0, 1, 2].map((i) => [...mesh.positions.slice(3 * mesh.indices[i], 3 * mesh.indices[i] + 3)]);
    const mix = (weights) => [0, 1, 2].map((axis) => weights.reduce((sum, w, i) => sum + w * corners[i][axis], 0));
    const onFace = mix([0.2, 0.3, 0.5]);
    const points = [
      onFace,
      onFace.map((v) => v * (1 + 1e-9)),
      onFace.map((v) => v * 0.999),
      mix([0.3, 0.7, 0]),
      corners[2],
    ];
    const result = await forwardShape(engine(), polyhedron(mesh), asStations(points), { fields });
    const rows = rowsOf(result);
    expect([result.buried, result.singular]).toEqual([[2], [3, 4]]);
    expect(worstError([rows[0]], [rows[1]])).toBeLessThan(1e-7);
    expect((rows[2][4] + rows[2][5] + rows[2][6]) / (-4e9 * Math.PI * G * 2670)).toBeCloseTo(1, 5);
    const beside = await shapeRows(
      engine(),
      polyhedron(mesh),
      points.slice(3).map((point) => point.map((v) => v * (1 + 1e-9))),
    );
    expect(worstError(rows.slice(3), beside, GROUPS.slice(0, 2))).toBeLessThan(pick(1e-7, 1e-5));
  });

  it("approaches the ellipsoid that it is inscribed in, as the square of the faces' size", async () => {
    const semiAxes = [17_000, 8000, 6000];
    const points = directions(24).map((unit, i) =>
      unit.map((u, axis) => u * semiAxes[axis] * [0.5, 1.3, 3, 20][i % 4]),
    );
    const body = {
      kind: "body",
      shape: { kind: "ellipsoid", centre: [0, 0, 0], semiAxes, azimuth: 90, plunge: 0 },
      density: 2670,
    };
    const exact = await sourceRows(engine(), body, points);
    const [coarse, fine] = await Promise.all(
      [1280, 5120].map((faces) => shapeRows(engine(), polyhedron(ellipsoidMesh(semiAxes, faces)), points, { fields })),
    );
    // The faces cut off 0.2% of the volume.
    expect(worstError(fine, exact)).toBeLessThan(5e-3);
    const extrapolated = fine.map((row, i) => row.map((value, k) => (4 * value - coarse[i][k]) / 3));
    expect(worstError(extrapolated, exact)).toBeLessThan(5e-5);
  });

  it("keeps its digits on thousands of faces, and on a needle", async () => {
    const points = directions(32).map((unit, i) => unit.map((u) => u * 2100 * (i + 1)));
    const body = polyhedron(ellipsoidMesh([17_000, 6000, 5500], 5120));
    const [own, exact] = await Promise.all(
      [engine(), engine().exact].map((on) => shapeRows(on, body, points, { fields })),
    );
    expect(worstError(own, exact)).toBeLessThan(tolerance);
    const needle = [-17_000, 17_000, -20, 20, -15, 15];
    const rows = await shapeRows(engine(), polyhedron(boxMesh(needle)), points, { fields });
    expect(worstError(rows, await prismRows(engine(), needle, points))).toBeLessThan(1e-8);
  });

  it("leaves a cavity empty", async () => {
    const [outer, inner] = [
      [-9, 9, -8, 8, -7, 7],
      [-1, 4, -2, 2, -3, 1],
    ];
    const points = [
      [1, 0.5, 0],
      [6, 1, 2],
      [20, 3, 9],
    ];
    const result = await forwardShape(
      engine(),
      polyhedron(joined(boxMesh(outer), reversed(boxMesh(inner)))),
      asStations(points),
      { fields },
    );
    const [whole, hole] = await Promise.all([outer, inner].map((bounds) => prismRows(engine(), bounds, points)));
    expect(
      worstError(
        rowsOf(result),
        whole.map((row, i) => minus(row, hole[i])),
      ),
    ).toBeLessThan(tolerance);
    expect(result.buried).toEqual([1]);
  });
});

describe("a polyhedron", () => {
  const engine = useEngine();
  const box = boxMesh([1, 3, 10, 14, -6, 0]);
  const run = (body, options = {}) => shapeRows(engine(), body, [[0, 0, 0]], options);

  it("has a box's mass, centre and moments, however it is turned", async () => {
    const turn = ([x, y, z]) => [(2 * x - y + 2 * z) / 3, (2 * x + 2 * y - z) / 3, (-x + 2 * y + 2 * z) / 3];
    const positions = box.positions.map((_, i) => turn(box.positions.slice(i - (i % 3)))[i % 3]);
    const { volume, mass, centre, principalMoments } = await massProperties(
      engine(),
      polyhedron({ ...box, positions }, 10),
    );
    expect(errorOverPeak([volume, mass], [48, 480])).toBeLessThan(1e-14);
    expect(errorOverPeak(centre, turn([2, 12, -3]))).toBeLessThan(1e-14);
    expect(errorOverPeak(principalMoments, [40 * (4 + 16), 40 * (4 + 36), 40 * (16 + 36)])).toBeLessThan(1e-13);
  });

  it("is refused when it is open, inside out or malformed", async () => {
    await expect(run(polyhedron({ ...box, indices: box.indices.slice(12) }))).rejects.toThrow(/open.*closeMesh/);
    await expect(run(polyhedron(reversed(box)))).rejects.toThrow(/inside out/);
    await expect(run(polyhedron({ ...box, indices: box.indices.map((i) => i + 1) }))).rejects.toThrow(
      /8 vertices.*names 8/,
    );
    await expect(run(polyhedron(box, NaN))).rejects.toThrow(/density/);
    await expect(run(polyhedron(box), { fields: ["b_u"] })).rejects.toThrow(/magnetic/);
  });

  it("can be cancelled", async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort(new Error("stopped")) };
    await expect(
      shapeRows(engine(), polyhedron(ellipsoidMesh([2, 2, 2], 320)), directions(500), options),
    ).rejects.toThrow("stopped");
  });
});
