import { describe, expect, it } from "vitest";
import { createLayers, resolveLayer } from "../../src/project/study/layers.ts";
import { compareFields } from "../../src/project/study/misfit.ts";
import { displace, erase, sectionWeights, strokeWeights } from "../../src/project/study/sculpt.ts";
import { valueAt } from "../../src/project/study/section.ts";
import { createStudy, FlatFrame, regrid, studyNodes, withSection } from "../../src/project/study/study.ts";

const RADIUS = 6_371_000;
const DEGREE = (RADIUS * Math.PI) / 180;
const study = createStudy({ west: 175, east: -175, south: -5, north: 5 }, createLayers(["water", "body", "moho"]));
const [water, body, moho] = study.layers;
const nodes = studyNodes(study);
const frame = new FlatFrame(study, RADIUS);
const topography = new Float64Array(nodes.columns * nodes.rows).fill(-4000);
const centre = { lon: nodes.west + 60 * nodes.stepX, lat: nodes.south + 60 * nodes.stepY };
const dab = strokeWeights(frame, { start: centre, end: centre }, DEGREE);
const target = (layer, property) => ({ layer, property, topography, ceiling: 10_000 });
const sculpted = (layer, property, amount) => ({
  ...layer,
  [property]: { ...layer[property], painted: displace(target(layer, property), dab, amount) },
});
const atCentre = (layer, property) => valueAt(nodes, resolveLayer(layer, topography)[property], centre);

describe("a study's cells", () => {
  it("run on over the date line", () => {
    expect(study.region).toEqual({ west: 175, east: 185, south: -5, north: 5 });
    const line = { start: { lon: 176, lat: 0 }, end: { lon: -176, lat: 0 } };
    expect(withSection(study, line).section.end.lon).toBe(184);
    expect(() => withSection(study, { ...line, end: { lon: 0, lat: 0 } })).toThrow("in the region");
  });

  it("reach 512 a side, and grow coarser rather than more", () => {
    const square = (side) => studyNodes(regrid(study, { west: 0, east: side, south: 0, north: side }, 1));
    expect(square(512 / 60)).toMatchObject({ columns: 512, rows: 512 });
    expect(square(514 / 60)).toMatchObject({ columns: 257, stepX: 2 / 60 });
  });

  it("fill a region that is no whole multiple of their size", () => {
    const { west, stepX, columns } = studyNodes(regrid(study, { west: 0, east: 10.1, south: 0, north: 5 }, 15));
    expect(west + (columns - 0.5) * stepX).toBeCloseTo(10.1, 12);
  });

  it("refuse a region that no flat frame can hold", () => {
    expect(() => createStudy({ west: 0, east: 90, south: 0, north: 10 }, [])).toThrow("at most 60°");
    expect(() => createStudy({ west: 0, east: 10, south: 10, north: 0 }, [])).toThrow("north must exceed");
  });

  it("are true to scale on the middle parallel", () => {
    const north = new FlatFrame({ region: { west: 0, east: 10, south: 55, north: 65 }, cellSize: 60 }, RADIUS);
    expect(north.cells.stepX).toBeCloseTo(DEGREE / 2, 6);
    expect(north.distortion).toBeCloseTo(0.5 / Math.cos((65 * Math.PI) / 180) - 1, 12);
  });

  it("keep what was painted in its place when they change", () => {
    const moved = regrid(
      { ...study, layers: [sculpted(moho, "bottom", -9000)] },
      { west: -182, east: -170, south: -3, north: 3 },
      2,
    );
    const painted = (place) => valueAt(studyNodes(moved), moved.layers[0].bottom.painted, place);
    // Interpolating twice rounds off the peak by well under 1 %.
    expect(painted(centre) / -9000).toBeCloseTo(1, 2);
    expect(painted({ lon: -172, lat: 0 })).toBe(0);
  });
});

describe("sculpting", () => {
  it("moves the surface under the pointer by just the amount asked, and nothing beyond the radius", () => {
    const { bottom } = resolveLayer(sculpted(moho, "bottom", -9000), topography);
    expect(valueAt(nodes, bottom, centre)).toBeCloseTo(-44_000, 2);
    expect(valueAt(nodes, bottom, { ...centre, lon: centre.lon + 1.1 })).toBe(-35_000);
    expect(moho.bottom.painted).toBeUndefined();
  });

  it("stops an ordinary layer's surfaces where they meet, and a signed one's at the ceiling", () => {
    expect(atCentre(sculpted(water, "bottom", 9000), "bottom")).toBeCloseTo(0, 2);
    expect(atCentre(sculpted(body, "top", -9000), "top")).toBeCloseTo(-12_000, 2);
    expect(atCentre(sculpted(moho, "bottom", 90_000), "bottom")).toBeCloseTo(10_000, 2);
  });

  it("pinches out a layer whose typed bottom is above its top", () => {
    expect(atCentre({ ...body, bottom: { base: "topography", level: 0 } }, "bottom")).toBe(-12_000);
  });

  it("erases back to the unpainted value", () => {
    const painted = sculpted(body, "density", 100);
    expect(atCentre(painted, "density")).toBeCloseTo(350, 4);
    expect(valueAt(nodes, erase(target(painted, "density"), dab), centre)).toBeCloseTo(0, 6);
  });

  it("gives a stroke the same shape however many events it comes in", () => {
    const along = (share) => ({ lon: 177 + 6 * share, lat: -3 + 5 * share });
    const whole = strokeWeights(frame, { start: along(0), end: along(1) }, DEGREE);
    let pieces = new Float64Array(whole.length);
    for (let piece = 0; piece < 7; piece++) {
      pieces = strokeWeights(frame, { start: along(piece / 7), end: along((piece + 1) / 7) }, DEGREE, pieces);
    }
    expect(whole.every((weight, cell) => Math.abs(weight - pieces[cell]) < 1e-12)).toBe(true);
  });

  it("carries a section's drag across the line, and not far along it", () => {
    const line = { start: { ...centre, lat: -4 }, end: { ...centre, lat: 4 } };
    const weights = sectionWeights(frame, line, centre, { along: DEGREE, across: 4 * DEGREE });
    const weight = (east, north) => valueAt(nodes, weights, { lon: centre.lon + east, lat: centre.lat + north });
    expect(weight(1.9, 0)).toBeCloseTo(1, 9);
    expect(weight(-3, 0)).toBeCloseTo(weight(0, 0.5), 9);
    expect([weight(4.1, 0), weight(0, 1.1)]).toEqual([0, 0]);
  });
});

describe("the misfit", () => {
  const [observed, ofLayers] = [Float64Array.of(13, 7), Float64Array.of(0, 0)];

  it("is least with the fitted offset", () => {
    expect(compareFields(observed, ofLayers)).toMatchObject({ offset: 10, rms: 3, residual: Float64Array.of(3, -3) });
    expect(compareFields(observed, ofLayers, 6)).toMatchObject({ offset: 6, rms: 5 });
  });
});
