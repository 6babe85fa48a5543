import { describe, expect, it } from "vitest";
import { shapeBounds } from "../../../src/forward/bodies/shapes.ts";
import { EMPTY_PROJECT } from "../../../src/project/project.ts";
import { createBody, usualShape } from "../../../src/project/study/bodies.ts";
import {
  addSource,
  changeProperty,
  changeSource,
  duplicateSource,
  moveSource,
  removeSource,
} from "../../../src/project/study/edits.ts";
import { StudyFrame, studyNodes } from "../../../src/project/study/frame.ts";
import { createLayer, createLayers, flat, insertLayer } from "../../../src/project/study/layers.ts";
import { compareFields } from "../../../src/project/study/misfit.ts";
import { regrid } from "../../../src/project/study/regrid.ts";
import { resolveLayers } from "../../../src/project/study/resolve-layers.ts";
import { displace, erase, sculptTarget, sectionWeights, strokeWeights } from "../../../src/project/study/sculpt.ts";
import { valueAt, withSection } from "../../../src/project/study/section.ts";
import { createStudy, studySources } from "../../../src/project/study/study.ts";

const RADIUS = 6_371_000;
const DEGREE = (RADIUS * Math.PI) / 180;
const study = createStudy({ west: 175, east: -175, south: -5, north: 5 }, createLayers(["water", "body", "moho"]));
const [water, body, moho] = study.layers;
const nodes = studyNodes(study);
const frame = new StudyFrame(study, RADIUS);
const topography = new Float64Array(nodes.columns * nodes.rows).fill(-4000);
const ground = { topography, grids: {} };
const resolveLayer = (layer) => resolveLayers([layer], ground)[0];
const centre = { x: nodes.west + 60 * nodes.stepX, y: nodes.south + 60 * nodes.stepY };
const dab = strokeWeights(frame, { start: centre, end: centre }, DEGREE);
const target = (layer, property) => sculptTarget({ ...study, layers: [layer] }, ground, layer.id, property);
const sculpted = (layer, property, amount) => ({
  ...layer,
  [property]: { ...layer[property], painted: displace(target(layer, property), dab, amount) },
});
const atCentre = (layer, property) => valueAt(nodes, resolveLayer(layer)[property], centre);

describe("a study's cells", () => {
  it("run on over the date line", () => {
    expect(study.region).toEqual({ west: 175, east: 185, south: -5, north: 5 });
    const line = { start: { x: 176, y: 0 }, end: { x: -176, y: 0 } };
    expect(withSection(study, line).section.end.x).toBe(184);
    expect(() => withSection(study, { ...line, end: { x: 0, y: 0 } })).toThrow("in the region");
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
    const north = new StudyFrame(
      { frame: "geographic", region: { west: 0, east: 10, south: 55, north: 65 }, cellSize: 60 },
      RADIUS,
    );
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
    expect(painted({ ...centre, x: centre.x - 360 }) / -9000).toBeCloseTo(1, 2);
    expect(painted({ x: -172, y: 0 })).toBe(0);
  });
});

describe("sculpting", () => {
  it("moves the surface under the pointer by just the amount asked, and nothing beyond the radius", () => {
    const { bottom } = resolveLayer(sculpted(moho, "bottom", -9000));
    expect(valueAt(nodes, bottom, centre)).toBeCloseTo(-44_000, 2);
    expect(valueAt(nodes, bottom, { ...centre, x: centre.x + 1.1 })).toBe(-35_000);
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
    const along = (share) => ({ x: 177 + 6 * share, y: -3 + 5 * share });
    const whole = strokeWeights(frame, { start: along(0), end: along(1) }, DEGREE);
    let pieces = new Float64Array(whole.length);
    for (let piece = 0; piece < 7; piece++) {
      pieces = strokeWeights(frame, { start: along(piece / 7), end: along((piece + 1) / 7) }, DEGREE, pieces);
    }
    expect(whole.every((weight, cell) => Math.abs(weight - pieces[cell]) < 1e-12)).toBe(true);
  });

  it("carries a section's drag across the line, and not far along it", () => {
    const line = { start: { ...centre, y: -4 }, end: { ...centre, y: 4 } };
    const weights = sectionWeights(frame, line, centre, { along: DEGREE, across: 4 * DEGREE });
    const weight = (east, north) => valueAt(nodes, weights, { x: centre.x + east, y: centre.y + north });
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

  it("weights the offset and χ by the errors, and passes over gaps", () => {
    const misfit = compareFields(
      Float64Array.of(10, 0, NaN, 4),
      Float64Array.of(0, 0, 0, NaN),
      undefined,
      Float64Array.of(1, 2, 1, 1),
    );
    expect(misfit).toMatchObject({ offset: 8, count: 2, chi: Math.sqrt((4 + 16) / 2) });
  });
});

describe("stacked layers", () => {
  const sediments = createLayer("sediments", study.layers);
  const stack = insertLayer(study.layers, sediments);
  const surfaces = (layers, property) =>
    resolveLayers(layers, ground).map((layer) => valueAt(nodes, layer[property], centre));
  const changed = (id, change) => stack.map((layer) => (layer.id === id ? { ...layer, ...change } : layer));
  const dragged = (id, property, amount) => {
    const painted = displace(sculptTarget({ ...study, layers: stack }, ground, id, property), dab, amount);
    return changed(id, { [property]: { ...stack.find((layer) => layer.id === id)[property], painted } });
  };

  it("take a new one in by its height", () => {
    const names = insertLayer(stack, createLayer("terrain", stack)).map(({ name }) => name);
    expect(names).toEqual(["Terrain", "Sea water", "Dense body", "Sediments", "Moho"]);
  });

  it("stop a drag under the layer above, and leave nothing hidden to drag back", () => {
    const layers = dragged(moho.id, "bottom", 90_000);
    expect(surfaces(layers, "bottom")[3]).toBeCloseTo(-6000, 2);
    expect(valueAt(nodes, layers[3].bottom.painted, centre)).toBeCloseTo(29_000, 2);
    expect(surfaces(dragged(sediments.id, "top", 3000), "top")[2]).toBeCloseTo(-4000, 2);
  });

  it("give way to one that is dragged or typed down into them, unless they are outside the stack", () => {
    expect(surfaces(dragged(water.id, "bottom", -40_000), "bottom").map(Math.round)).toEqual([
      -44_000, -12_000, -44_000, -44_000,
    ]);
    const typed = changed(sediments.id, { top: flat(500) });
    expect(surfaces(typed, "top")[2]).toBeCloseTo(-4000, 6);
    expect(surfaces(changed(sediments.id, { top: flat(500), stacked: false }), "top")[2]).toBe(500);
  });

  it("share a boundary with the layer above, ticked or not", () => {
    const layers = changed(sediments.id, { top: { base: "above", level: 0 } });
    layers[0] = { ...water, visible: false, bottom: flat(-1234) };
    expect(surfaces(layers, "top")[2]).toBeCloseTo(-1234, 6);
  });
});

it("an Airy Moho gives every column the same weight", () => {
  const heights = Float64Array.of(4000, 0, -5000);
  const [{ bottom }] = resolveLayers(createLayers(["airy"]), { topography: heights, grids: {} });
  const weights = heights.map((h, i) => 1030 * Math.max(0, -h) + 2670 * (h - bottom[i]) + 3070 * (bottom[i] + 100_000));
  expect(bottom[1]).toBe(-35_000);
  for (const weight of weights) expect(weight).toBeCloseTo(weights[1], 4);
});

describe("edits", () => {
  const box = createBody(usualShape("box", frame, study.section), study.layers);
  const project = addSource(box)({ ...EMPTY_PROJECT, study });

  it.each(["box", "ellipsoid", "dike", "section_polygon", "map_polygon"])(
    "put a valid %s under the section",
    (kind) => {
      const shape = usualShape(kind, frame, study.section, -100);
      const { west, east, south, north, top } = shapeBounds(shape);
      expect(addSource(createBody(shape, []))(project).study.bodies).toHaveLength(2);
      expect([west < 0, east > 0, south < 0, north > 0, top < -100]).not.toContain(false);
    },
  );

  it("keep ids unique, and leave other lists as they are", () => {
    const copied = duplicateSource(box.id)(duplicateSource(water.id)(project));
    expect(studySources(copied.study).map(({ id }) => id)).toEqual([1, 5, 2, 3, 4, 6]);
    expect(removeSource(box.id)(project).study.layers).toBe(study.layers);
    expect(moveSource(moho.id, -1)(project).study.layers).toEqual([water, moho, body]);
  });

  it("refuse what cannot be computed", () => {
    expect(() => changeSource(box.id, { density: "300 +" })(project)).toThrow("column 6");
    expect(() => changeSource(box.id, { shape: { ...box.shape, top: -1e7 } })(project)).toThrow("above the bottom");
    expect(() => changeSource(water.id, { compactionDepth: 0 })(project)).toThrow("greater than 0");
    const airy = { crust: 3000, mantle: 3000, water: 1030 };
    expect(() => changeProperty(moho.id, "bottom", { airy })(project)).toThrow("denser");
  });

  it("leave a body at its longitude when the region moves", () => {
    const moved = regrid(project.study, { west: 177, east: 187, south: -5, north: 5 }, undefined, RADIUS);
    expect(moved.bodies[0].shape.west - box.shape.west).toBeCloseTo(-2 * DEGREE, 6);
  });
});
