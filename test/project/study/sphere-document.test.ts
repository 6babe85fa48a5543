import { geoDistance } from "d3";
import { describe, expect, it } from "vitest";
import { crossSection, shapeBounds } from "../../../src/forward/bodies/shapes.ts";
import { EXAMPLES } from "../../../src/project/examples.ts";
import { mapNodes, WHOLE_GLOBE } from "../../../src/project/geography.ts";
import { EMPTY_PROJECT } from "../../../src/project/project.ts";
import { usualShape } from "../../../src/project/study/bodies.ts";
import { changeRegion, changeStudy, setSpherical } from "../../../src/project/study/edits.ts";
import { StudyFrame } from "../../../src/project/study/frame.ts";
import { studyBand } from "../../../src/project/study/request.ts";
import { sectionWeights, strokeWeights } from "../../../src/project/study/sculpt.ts";
import {
  lineLength,
  offsetFromSection,
  placeOnSection,
  sectionNear,
  valueIn,
  withSection,
} from "../../../src/project/study/section.ts";
import { switchObstacle } from "../../../src/project/study/sphere.ts";
import { createLocalStudy, createSphericalStudy, createStudy } from "../../../src/project/study/study.ts";
import { minus, peak } from "../../support/measures.ts";
import { sphere } from "../../support/studies.ts";

const R = 6378137;
const ANDES = { west: -75, east: -61, south: -28, north: -18 };
const edited = (study, ...edits) => edits.reduce((project, edit) => edit(project), { ...EMPTY_PROJECT, study }).study;
const globe = createSphericalStudy(WHOLE_GLOBE, []);
const frame = new StudyFrame(globe);
const line = (x, y, toX, toY) => ({ start: { x, y }, end: { x: toX, y: toY } });
const bell = (distance) => Math.max(0, 1 - distance ** 2) ** 2;

describe("the switch", () => {
  it("changes nothing else, and goes back", () => {
    const flat = createStudy(ANDES, []);
    expect(edited(flat, setSpherical(true))).toEqual({ ...flat, spherical: true });
    expect(edited(flat, setSpherical(true), setSpherical(false))).toEqual(flat);
  });

  it("is thrown by a region that no plane holds, and then stays on", () => {
    const wide = edited(createStudy(ANDES, []), changeRegion({ west: 100, east: -100, south: -90, north: 20 }));
    expect(wide).toMatchObject({ spherical: true, cellSize: 60, minDegree: 3, region: { west: 100, east: 260 } });
    expect(() => edited(wide, setSpherical(false))).toThrow("at most 60°");
    expect(() => edited(wide, changeRegion({ ...WHOLE_GLOBE, north: 100 }))).toThrow("over a pole");
    expect(new StudyFrame(edited(wide, changeRegion(WHOLE_GLOBE, 5))).nodes).toMatchObject({ columns: 720, rows: 360 });
  });

  it("is off for magnetics, and says why", () => {
    const toMagnetic = changeStudy({ observed: { kind: "none" }, field: "total_field" });
    const magnetic = edited(
      createLocalStudy({ west: 0, east: 9e5, south: 0, north: 9e5 }),
      setSpherical(true),
      toMagnetic,
    );
    expect([magnetic.spherical, switchObstacle(magnetic)]).toEqual([undefined, expect.stringContaining("Magnetic")]);
    expect(() => edited(magnetic, setSpherical(true))).toThrow("only in a flat frame");
    expect(() => edited(globe, toMagnetic)).toThrow("smaller region");
  });

  it("ends an open band at the degree that the cells resolve", () => {
    const model = { maxDegree: 2190 };
    expect(studyBand(globe, model)).toEqual({ minDegree: 3, maxDegree: 180 });
    expect(studyBand({ ...globe, maxDegree: 300 }, model).maxDegree).toBe(300);
    expect(studyBand(createStudy(ANDES, []), model).maxDegree).toBe(2190);
  });
});

describe("great circles", () => {
  it.each([
    [20, 90],
    [179.8, -10],
    [-500, -88],
  ])("a dab at %d, %d is round on the ground", (x, y) => {
    const expected = mapNodes(frame.nodes, (lon, lat) => bell((R * geoDistance([lon, lat], [x, y])) / 9e5));
    expect(peak(minus(strokeWeights(frame, line(x, y, x, y), 9e5), expected))).toBeLessThan(1e-9);
  });

  it("a stroke takes the short way over the seam and over a pole", () => {
    const at = (weights, x, y) => valueIn(frame, frame.nodes, weights, { x, y });
    const seam = strokeWeights(frame, line(170, 0, -170, 0), 5e5);
    expect([at(seam, 180, 0), at(seam, 0, 0)]).toEqual([expect.closeTo(bell((R * Math.PI) / 360 / 5e5), 9), 0]);
    const pole = strokeWeights(frame, line(0.5, 70, -179.5, 70), 5e5);
    expect([at(pole, 0.5, 85.5), at(pole, 90, 70)]).toEqual([expect.closeTo(1, 9), 0]);
  });

  it("the section crosses the pole, and a drag there falls off with arc", () => {
    const { section } = withSection(globe, line(0.5, 60, 180.5, 60));
    expect(lineLength(frame, section)).toBeCloseTo((R * Math.PI) / 3, 6);
    expect(placeOnSection(frame, section, 0.75)).toEqual({ x: expect.closeTo(-179.5, 9), y: expect.closeTo(75, 9) });
    const { along, across } = offsetFromSection(frame, section, { x: -89.5, y: 80 });
    expect([along / R, across / R]).toEqual([expect.closeTo(Math.PI / 6, 9), expect.closeTo(Math.PI / 18, 9)]);
    const reach = (R * Math.PI) / 18;
    const weights = sectionWeights(frame, section, { x: 0.5, y: 88 }, { along: reach, across: reach });
    expect(valueIn(frame, frame.nodes, weights, { x: -179.5, y: 86.5 })).toBeCloseTo(bell(0.55), 9);
    expect(() => withSection(globe, line(10, 20, -170, -20))).toThrow("opposite");
    expect(() => withSection(globe, line(10, 90, 50, 90))).toThrow("must differ");
  });

  it("a cap's first section runs over its pole", () => {
    const cap = createSphericalStudy({ ...WHOLE_GLOBE, north: -60 }, []);
    expect(placeOnSection(new StudyFrame(cap), cap.section, 0.5).y).toBeCloseTo(-90, 9);
  });

  it("the section cuts a body where it passes it", () => {
    const section = line(-40, 50, 70, 55);
    const centre = frame.toMetres(placeOnSection(frame, section, 0.3));
    const [outline] = crossSection(sphere([...centre, -5e4], 4e4), ...sectionNear(frame, section, centre));
    const distances = outline.map(([distance]) => distance - 0.3 * lineLength(frame, section));
    expect([Math.min(...distances) / 4e4, Math.max(...distances) / 4e4]).toEqual([
      expect.closeTo(-1, 1),
      expect.closeTo(1, 1),
    ]);
  });
});

it.each(["box", "ellipsoid", "dike", "section_polygon", "map_polygon"])("a new %s stays in the crust", (kind) => {
  const andes = EXAMPLES.find(({ title }) => title.includes("Andes")).open(EMPTY_PROJECT).study;
  for (const study of [andes, globe]) {
    expect(shapeBounds(usualShape(kind, new StudyFrame(study), study.section)).bottom).toBeGreaterThan(-30_000);
  }
});
