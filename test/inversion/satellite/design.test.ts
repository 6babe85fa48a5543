import { beforeAll, describe, expect, it } from "vitest";
import { resolveEllipsoid } from "../../../src/geodesy/ellipsoid.ts";
import { synthesize } from "../../../src/harmonics/synthesize.ts";
import { layOutBlocks, outerEdges } from "../../../src/inversion/satellite/blocks.ts";
import { designColumns, fieldOfBlocks } from "../../../src/inversion/satellite/design.ts";
import { OBSERVABLE_NAMES, OBSERVABLES } from "../../../src/inversion/satellite/observables.ts";
import { useEngine } from "../../support/engines.ts";
import { errorOverPeak } from "../../support/measures.ts";
import { readPath } from "../../support/read.ts";

const engine = useEngine();

// Flat blocks of 2° lose (nΔ)²/12 of degree n, which is 1.5 % at degree 12. The ellipsoid adds about its flattening.
describe.each(["sphere", "wgs84"])("observation equations on the %s", (name) => {
  const blocks = { west: -179, south: -89, stepX: 2, stepY: 2, columns: 180, rows: 90 };
  const points = {
    x: [87, -68, 179.9, 10, 140, -20],
    y: [30, -20, 52, -88, 3, 64],
    z: [255e3, 400e3, 300e3, 280e3, 230e3, 500e3],
  };
  const band = { ellipsoid: name, minDegree: 3, maxDegree: 12 };
  let [model, anomalies] = [];
  beforeAll(async () => {
    ({ model } = await readPath("public/data/earth.gfc.gz"));
    const options = { ...band, functionals: ["gravity_anomaly_sa"], blockMeans: true };
    anomalies = (await synthesize(engine(), model, { ...blocks, height: 0 }, options)).fields[0].values;
  });

  it.each(name === "wgs84" ? OBSERVABLE_NAMES : ["g_zz"])(
    "turn the globe's block means into the synthesised %s",
    async (quantity) => {
      const design = { ellipsoid: resolveEllipsoid(name, model), blocks, observable: OBSERVABLES[quantity] };
      const { fields } = await synthesize(engine(), model, points, { ...band, functionals: [quantity] });
      expect(fields[0].unit).toBe(OBSERVABLES[quantity].unit);
      expect(errorOverPeak(await fieldOfBlocks(design, points, anomalies), fields[0].values)).toBeLessThan(0.02);
    },
  );
});

describe("a block's integral", () => {
  it.each([20e3, 100e3, 255e3, 1000e3])("equals that of its 1600 parts, from %d m", async (height) => {
    const x = Array.from({ length: 60 }, (_, i) => 10 + 0.01 * i ** 2);
    const points = { x, y: x.map((lon) => 40 + (lon - 10) / 3), z: x.map(() => height) };
    const block = { west: 10, south: 40, stepX: 1, stepY: 1, columns: 1, rows: 1 };
    const parts = { west: 9.5125, south: 39.5125, stepX: 0.025, stepY: 0.025, columns: 40, rows: 40 };
    for (const observable of [OBSERVABLES.disturbing_potential, OBSERVABLES.g_zz, OBSERVABLES.g_ez]) {
      const design = { ellipsoid: resolveEllipsoid("wgs84", {}), observable };
      const column = new Float64Array(x.length);
      designColumns({ ...design, blocks: block }, points)(0, column);
      const sum = await fieldOfBlocks({ ...design, blocks: parts }, points, new Float64Array(1600).fill(1));
      expect(errorOverPeak(column, sum)).toBeLessThan(1e-3);
    }
  });
});

describe("the layout of blocks", () => {
  it("crosses the date line, and widens its margin with latitude", () => {
    const { inner, blocks, dataArea } = layOutBlocks({ west: 171, east: -172, south: 50, north: 60 }, 1, 4);
    expect(outerEdges(inner)).toEqual({ west: 171, east: 188, south: 50, north: 60 });
    expect(outerEdges(blocks)).toEqual({ west: 163, east: 196, south: 46, north: 64 });
    expect(dataArea).toEqual({ west: 167, east: 192, south: 48, north: 62 });
  });

  it("closes round a pole without overlap", () => {
    const { blocks, dataArea } = layOutBlocks({ west: 0, east: 40, south: 75, north: 85 }, 5, 10);
    expect(outerEdges(blocks)).toEqual({ west: -160, east: 200, south: 65, north: 90 });
    expect(dataArea).toEqual({ west: -160, east: 200, south: 70, north: 90 });
  });
});
