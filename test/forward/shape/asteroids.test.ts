import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { coefficientIndex } from "../../../src/data/harmonic-model.ts";
import { massProperties } from "../../../src/forward/shape/mass-properties.ts";
import { shapeHarmonics } from "../../../src/forward/shape/shape-harmonics.ts";
import { G } from "../../../src/geodesy/units.ts";
import { seriesInBodyAxes } from "../../../src/harmonics/body-axes.ts";
import { useEngine } from "../../support/engines.ts";
import { errorOverPeak, peak, rms } from "../../support/measures.ts";
import { asStations, directions, polyhedron, rowsOf, shapeRows } from "../../support/meshes.ts";
import { readContent, readPath } from "../../support/read.ts";
import { describeWithData, sharedFile } from "../../support/shared-data.ts";

const onSphere = (radius) => directions(500).map((unit) => unit.map((u) => u * radius));

/** Relative differences of the potential, and of the attraction as a vector. */
const differences = (rows, others) => [
  rows.map(([potential], i) => potential / others[i][0] - 1),
  rows.map((row, i) => Math.hypot(...[1, 2, 3].map((k) => row[k] - others[i][k])) / Math.hypot(...others[i].slice(1))),
];

describeWithData("published asteroids", () => {
  const engine = useEngine();
  const readEros = () => readContent(readFileSync(sharedFile("shapes/eros007790.tab")), { table: { unit: "km" } });

  it("have their published volumes", async () => {
    const [eros, kleopatra] = [await readEros(), await readPath(sharedFile("shapes/216Kleopatra.obj"))];
    const volumeOf = async ({ mesh }) => (await massProperties(engine(), polyhedron(mesh))).volume / 1e9;
    expect([eros.mesh.indices.length / 3, eros.warnings]).toEqual([7790, []]);
    expect(await volumeOf(eros)).toBeCloseTo(2525.99, 2);
    expect([kleopatra.unit, kleopatra.warnings]).toEqual(["km", [expect.stringMatching(/converted from km/)]]);
    expect(await volumeOf(kleopatra)).toBeCloseTo(708_868, 0);
  });

  it("show Eros uniform: at 35 km its shape at 2670 kg/m³ has the field that NEAR measured", async () => {
    const [{ mesh }, { model }] = [await readEros(), await readPath(sharedFile("models/433ErosExterior.dat"))];
    const points = onSphere(35_000);
    const measured = rowsOf(await seriesInBodyAxes(engine(), model, asStations(points)));
    const rows = await shapeRows(engine(), polyhedron(mesh), points);
    const ratio = (G * (await massProperties(engine(), polyhedron(mesh))).mass) / model.gm;
    const all = [rows, rows.map((row) => row.map((value) => value / ratio))].flatMap((own) =>
      differences(own, measured),
    );
    const [potential, attraction, ...atSameMass] = all;
    const percent = (values) => `${(100 * rms(values)).toFixed(3)}% RMS, ${(100 * peak(values)).toFixed(3)}% at most`;
    console.info(
      `Eros at 35 km, GM ×${ratio.toFixed(5)}. V, g, and both at the same mass: ${all.map(percent).join("; ")}`,
    );
    // The published density is 2670 ± 30 kg/m³, and is uniform to about a percent.
    expect(Math.abs(ratio - 1)).toBeLessThan(30 / 2670);
    expect(Math.max(peak(potential), peak(attraction))).toBeLessThan(0.02);
    expect(Math.max(...atSameMass.map(peak))).toBeLessThan(0.01);
    const own = await shapeHarmonics(engine(), polyhedron(mesh), { maxDegree: 2, radius: model.radius });
    expect(errorOverPeak(own.c.slice(coefficientIndex(2, 0)), model.c.slice(3, 6))).toBeLessThan(0.02);
  });

  it("show a body's own series right outside the Brillouin sphere, and wrong within", async () => {
    const body = polyhedron((await readEros()).mesh);
    const series = await shapeHarmonics(engine(), body, { maxDegree: 30 });
    const errorAt = async (points) =>
      peak(
        differences(
          rowsOf(await seriesInBodyAxes(engine(), series, asStations(points))),
          await shapeRows(engine(), body, points),
        )[1],
      );
    expect(await errorAt(onSphere(45_000).slice(0, 100))).toBeLessThan(1e-12);
    expect(await errorAt([[0, 0, 7000]])).toBeGreaterThan(1e3);
  });
});
