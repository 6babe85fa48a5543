import { describe, expect, it, vi } from "vitest";
import { checkShape, crossSection, footprint, shapeContains } from "../../src/forward/bodies/shapes.ts";
import { StudyFrame } from "../../src/project/study/frame.ts";
import { decimalsFor } from "../../src/ui/format.ts";
import { sliceCells, solidCells } from "../../src/ui/model/block/voxel-cells.ts";
import { fitColours, spreadOf } from "../../src/ui/model/maps/colouring.ts";
import { mapGrips } from "../../src/ui/model/maps/handles.ts";
import { MapLens } from "../../src/ui/model/maps/map-lens.ts";
import { lengthRuler, planeRuler } from "../../src/ui/model/maps/plane-axes.ts";
import { Course } from "../../src/ui/model/section/course.ts";
import { cutImport, stationsNear } from "../../src/ui/model/section/cuts.ts";
import { sectionGrips } from "../../src/ui/model/section/section-handles.ts";
import { Track } from "../../src/ui/model/section/track.ts";

function courseOf({ start, end }) {
  const frame = new StudyFrame({
    frame: "local",
    region: { west: -5e3, east: 5e3, south: -5e3, north: 5e3 },
    cellSize: 100,
  });
  return new Course(frame, { start: frame.fromMetres(...start), end: frame.fromMetres(...end) });
}

const ring = (...numbers) => numbers.flatMap((x, index) => (index % 2 ? [] : [[x, numbers[index + 1]]]));
const levels = { top: -100, bottom: -700 };
const SHAPES = [
  { kind: "box", west: -400, east: 300, south: -900, north: 800, ...levels },
  { kind: "dike", centre: [20, -30], width: 150, length: 6000, strike: 20, dip: 55, ...levels },
  { kind: "ellipsoid", centre: [0, 0, -500], semiAxes: [600, 300, 200], azimuth: 70, plunge: 15 },
  {
    kind: "section_polygon",
    origin: [-1000, 0],
    azimuth: 100,
    vertices: ring(700, -100, 1300, -150, 1000, -600),
    across: [-900, 900],
  },
  { kind: "map_polygon", vertices: ring(-500, -400, 600, -300, 0, 700), ...levels },
];
const TRACKS = [
  new Track({ start: [-2000, -500], end: [2000, 500] }),
  new Track({ start: [2000, 0], end: [-2000, 0] }),
];

function distanceToOutline(outline, [x, y]) {
  const gaps = outline.map(([x0, y0], index) => {
    const [x1, y1] = outline[(index + 1) % outline.length];
    const share = Math.min(
      1,
      Math.max(0, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2) || 0),
    );
    return Math.hypot(x - x0 - share * (x1 - x0), y - y0 - share * (y1 - y0));
  });
  return Math.min(...gaps);
}

const boards = (shape) =>
  [mapGrips, ...TRACKS.map((track) => (other) => sectionGrips(other, track))].map((grips) => [
    grips,
    grips(shape).handles,
  ]);

describe.each(SHAPES)("the handles of a $kind", (shape) => {
  it("leave it as it is when they are not moved", () => {
    for (const [grips, handles] of boards(shape)) {
      expect(handles.length).toBeGreaterThan(1);
      for (const { move, at } of handles) {
        // Shapes are rounded to the millimetre and the thousandth of a degree.
        for (const [index, after] of grips(move(at)).handles.entries()) {
          expect(Math.hypot(after.at[0] - handles[index].at[0], after.at[1] - handles[index].at[1])).toBeLessThan(0.06);
        }
      }
    }
  });

  it("follow the pointer, wholly or along the line that they are bound to", () => {
    for (const [grips, handles] of boards(shape)) {
      for (const [index, { move, at }] of handles.entries()) {
        const to = [at[0] + 40, at[1] - 25];
        const moved = move(to);
        checkShape(moved);
        const now = grips(moved).handles[index].at;
        const [travelled, left] = [
          [now[0] - at[0], now[1] - at[1]],
          [to[0] - now[0], to[1] - now[1]],
        ];
        expect(Math.hypot(...travelled)).toBeGreaterThan(1);
        expect(Math.abs(travelled[0] * left[0] + travelled[1] * left[1]) / Math.hypot(...travelled)).toBeLessThan(0.06);
      }
    }
  });

  if (shape.kind === "ellipsoid") return;
  it("lie on the outline that an oblique or reversed section cuts", () => {
    for (const track of TRACKS) {
      const [outline] = crossSection(shape, track.start, track.end);
      for (const { at } of sectionGrips(shape, track).handles)
        expect(distanceToOutline(outline, at)).toBeLessThan(1e-6);
    }
  });
});

it("offers no handles where the section misses the body", () => {
  expect(sectionGrips(SHAPES[0], new Track({ start: [-2000, 5000], end: [2000, 5000] })).handles).toEqual([]);
});

it("inserts a vertex without changing the outline, and keeps at least three", () => {
  const triangle = SHAPES[4];
  const four = mapGrips(triangle).ring.insert(2);
  expect(distanceToOutline(footprint(triangle), four.vertices[3])).toBeLessThan(1e-9);
  expect(mapGrips(four).ring.remove(3)).toEqual(triangle);
  expect(() => mapGrips(triangle).ring.remove(0)).toThrow("three vertices");
});

describe("cuts through imports", () => {
  const mesh = {
    x: Float64Array.of(-900, -200, 0, 700),
    y: Float64Array.of(-300, 50, 400),
    z: Float64Array.of(-500, -100, 0),
  };
  const values = Float64Array.from({ length: 12 }, (_, index) => (index === 7 ? Number.NaN : index + 1));
  const boxes = [...values.keys()].map((index) => {
    const [i, j, k] = [index % 3, Math.floor(index / 3) % 2, Math.floor(index / 6)];
    const [west, east, south, north, bottom, top] = [
      mesh.x[i],
      mesh.x[i + 1],
      mesh.y[j],
      mesh.y[j + 1],
      mesh.z[k],
      mesh.z[k + 1],
    ];
    return { kind: "box", west, east, south, north, bottom, top };
  });
  const solid = boxes.filter((_, index) => index !== 7);
  const prisms = {
    bounds: Float64Array.from(solid.flatMap(({ kind, ...sides }) => Object.values(sides))),
    values: values.filter(Boolean),
  };
  const inOrder = (cells) => cells.map((cell) => cell.map((number) => number.toFixed(6))).sort();

  it.each([...TRACKS, new Track({ start: [0, -1000], end: [0, 1000] })])(
    "agree for voxels and prisms, and hold their values",
    (track) => {
      const cells = cutImport({ mesh, values }, courseOf(track));
      expect(cells.length).toBeGreaterThan(3);
      expect(inOrder(cutImport(prisms, courseOf(track)))).toEqual(inOrder(cells));
      for (const [from, to, bottom, top, value] of cells) {
        expect(shapeContains(boxes[value - 1], [...track.at((from + to) / 2), (bottom + top) / 2])).toBe(true);
      }
    },
  );

  it("slices along each axis, without the air, up to the mesh's last face", () => {
    expect(sliceCells(mesh, values, 0, -100).values.sort((a, b) => a - b)).toEqual([2, 5, 11]);
    expect(sliceCells(mesh, values, 1, 400).values.sort((a, b) => a - b)).toEqual([4, 5, 6, 10, 11, 12]);
    expect(sliceCells(mesh, values, 2, -300).bounds.slice(0, 6)).toEqual([-900, -200, -300, 50, -300, -300]);
    expect(sliceCells(mesh, values, 2, 1).values).toEqual([]);
  });

  it("draws only the skin of a solid block of cells", () => {
    const edges = Float64Array.of(0, 1, 2, 3, 4);
    expect(solidCells({ x: edges, y: edges, z: edges }, new Float64Array(64).fill(-5), 0.5).values).toHaveLength(
      64 - 8,
    );
    expect(solidCells(mesh, values, 0.8).values).toEqual([10, 11, 12]);
  });
});

it("finds the stations beside a line, in its order", () => {
  const track = new Track({ start: [0, 0], end: [300, 400] });
  const stations = { x: [240, 60 - 8, 60 + 12, -30, 330], y: [320, 80 + 6, 80 - 9, -40, 440] };
  const near = stationsNear(stations, courseOf(track), 12);
  expect(near.map(({ index }) => index)).toEqual([1, 0]);
  expect(near[0].distance).toBeCloseTo(100, 9);
});

describe("a map", () => {
  const region = { west: 450_000, east: 480_000, south: 7_550_000, north: 7_590_000 };
  const room = { width: 600, height: 400 };

  it("is true to shape with north up, and fills its room as it is zoomed", () => {
    const lens = new MapLens(region, room);
    expect(lens.size).toEqual({ width: 300, height: 400 });
    expect(lens.toPixel([450_000, 7_590_000])).toEqual([0, 0]);
    expect(new MapLens(region, room, lens.zoomed(4)).size).toEqual(room);
  });

  it("zooms about the pointer, and never looks past the region", () => {
    const lens = new MapLens(region, room, { centre: [465_000, 7_570_000], zoom: 3 });
    const [x, y] = new MapLens(region, room, lens.zoomed(2, lens.fromPixel([100, 50]))).toPixel(
      lens.fromPixel([100, 50]),
    );
    expect([x, y].map(Math.round)).toEqual([100, 50]);
    expect(new MapLens(region, room, lens.dragged([1e5, 1e5])).window).toMatchObject({
      west: 450_000,
      north: 7_590_000,
    });
  });

  it("labels metres, kilometres, and degrees across the date line", () => {
    expect(lengthRuler("Height", [-450, 20], 2)).toMatchObject({
      title: "Height, m",
      ticks: [{ text: "−400" }, {}, { at: 0 }],
    });
    expect(planeRuler({}, 1, [region.south, region.north], 2).ticks.map(({ text }) => text)).toEqual(["7560", "7580"]);
    const plane = { isGeographic: true, degrees: { to: ([x, y]) => [180 + x / 1e5, y / 1e5] } };
    expect(planeRuler(plane, 0, [-6e5, 6e5], 2).ticks.map(({ text }) => text)).toEqual(["175°E", "180°", "175°W"]);
  });
});

// It needs a page.
vi.mock("../../src/ui/colour/colour-bar.ts", () => ({}));

it("colours a dipole as signed though its low is small in area, but not a level with one outlier", () => {
  const withSpikes = (level, ...spikes) =>
    spreadOf(Float64Array.from({ length: 2000 }, (_, i) => spikes[i] ?? level + (i % 1000) * 1.7));
  expect(fitColours(withSpikes(20, -720, 5598)).isSigned).toBe(true);
  expect(fitColours(withSpikes(5000, -720, 5598)).isSigned).toBe(false);
});

it("gives rounding noise no more decimals than zero", () => {
  expect(decimalsFor(3e-15, 3)).toBe(decimalsFor(0, 3));
});
