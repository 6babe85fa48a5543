import { describe, expect, it } from "vitest";
import { closeMesh } from "../../../src/formats/shapes/repair/close-mesh.ts";
import { measureMesh } from "../../../src/forward/shape/polyhedron/measured-mesh.ts";
import { BOX_QUADS, boxMesh, ellipsoidMesh, joined, objText, reversed, triples } from "../../support/meshes.ts";
import { chunked, readContent } from "../../support/read.ts";

const box = boxMesh([0.5, 2.5, 0, 3, -4, 0]);
const ball = ellipsoidMesh([9, 8, 7], 1280);
const volumeOf = (mesh) => measureMesh(mesh).inertia.volume;
const read = (text, options) => readContent(text, { table: { unit: "m" }, ...options });
const vertices = objText({ ...box, indices: [] });
const withFaces = (mesh, change) => ({ ...mesh, indices: Uint32Array.from(change(triples(mesh.indices)).flat()) });

describe("OBJ", () => {
  const quads = (corner) => BOX_QUADS.map((quad) => `f ${quad.map(corner).join(" ")}\n`).join("");

  it.each([
    ["triangles from 1", objText(box)],
    ["triangles from 0", objText(box, 0)],
    [
      "quads with textures and normals",
      `mtllib a.mtl\no Box\n${vertices}vt 0 1\nvn 0 0 1\ns off\nusemtl rock\n${quads((i) => `${i + 1}/1/1`)}`,
    ],
    ["normals alone", vertices + quads((i) => `${i + 1}//6`)],
    ["negative indices", vertices + quads((i) => i - 8)],
    [
      "comments, colours and Windows' line ends",
      objText(box)
        .replace(/^(v.*)/gm, "$1 0.5 0.5 0.5 # grey")
        .replaceAll("\n", "\r\n"),
    ],
    ["continued lines", objText(box).replace(/^(f \d+)/gm, "$1 \\\n")],
    ["decimal commas", objText(box).replaceAll(".", ",")],
    ["commas between words", objText(box).replaceAll(" ", ",")],
    ["a count above the records", `8 12\n${objText(box)}`],
  ])("reads %s", async (_, text) => {
    expect(await read(text)).toMatchObject({ kind: "shape", format: "obj", mesh: box, warnings: [] });
  });

  it("cuts a polygon that is not convex into faces that do not overlap", async () => {
    const outline = ["2 1", "1 1", "1 2", "0 2", "0 0", "2 0"];
    const sides = outline.map((_, i) => `f ${i + 1} ${((i + 1) % 6) + 1} ${((i + 1) % 6) + 7} ${i + 7}\n`);
    const points = [0, 1].flatMap((z) => outline.map((xy) => `v ${xy} ${z}\n`));
    const { mesh, warnings } = await read([...points, ...sides, "f 6 5 4 3 2 1\nf 7 8 9 10 11 12\n"].join(""));
    expect([volumeOf(mesh), measureMesh(mesh).area, warnings]).toEqual([expect.closeTo(3, 12), 14, []]);
  });

  it.each([0, 1])("finds base %i from the edges, where the first and last vertex are unused", async (base) => {
    const padded = { positions: [0, 0, 0, ...ball.positions, 1, 1, 1], indices: ball.indices.map((i) => i + 1) };
    const { mesh, warnings } = await read(objText(padded, base));
    expect(volumeOf(mesh)).toBe(volumeOf(ball));
    expect(warnings).toEqual([expect.stringContaining(`counted from ${base}`)]);
  });

  it.each([
    [objText(box).replace("f 1 3 4", "f 1 3 9"), /line 9: a face names vertex 9, but there are only 8/],
    [objText(box).replace("f 1 3 4", "f 0 3 4"), /line 9: .*neither from 0 nor from 1/],
    [objText(box).replace("f 1 3 4", "f 1 3 -9"), /line 9: vertex -9 is named after only 8/],
    [objText(box).replace("f 1 3 4", "f 1 3 4.5"), /line 9: "4.5" is not/],
    [objText(box).replace("2.5", "nan"), /line 2: the coordinate "nan"/],
    [objText(box).slice(0, -3), /line 20: a face needs three vertices/],
    [`${objText(box)}surf 0 1 0 1\n`, /line 21: curved surfaces/],
    [vertices, /8 vertices but no faces/],
  ])("refuses a fault with its place: %#", async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

describe("plate tables", () => {
  const rows = (values, first, offset = 0) =>
    triples(values)
      .map((row, i) => `${first === undefined ? "" : i + first} ${row.map((v) => v + offset).join(" ")}\n`)
      .join("");
  const numbered = `8\n${rows(box.positions, 1)}12\n${rows(box.indices, 1, 1)}`;

  it.each([
    ["numbered rows", numbered],
    ["numbers from 0", `8\n${rows(box.positions, 0)}12\n${rows(box.indices, 0)}`],
    ["both counts first", `8 12\n${rows(box.positions)}${rows(box.indices, undefined, 1)}`],
    [
      "both counts and numbered rows, under a title",
      `A box\n\n8 12\n${rows(box.positions, 1)}${rows(box.indices, 1, 1)}`,
    ],
    ["plain rows from 0", `8\n${rows(box.positions)}12\n${rows(box.indices)}`],
  ])("reads %s", async (_, text) => {
    expect(await read(text)).toMatchObject({ kind: "shape", format: "pds-plates", mesh: box, warnings: [] });
  });

  it("refuses a table that is cut or has lost a row", async () => {
    await expect(read(numbered.replace(/.*\n$/, ""))).rejects.toThrow(
      /8 vertices and 12 plates, but ends after 8 and 11/,
    );
    await expect(read(numbered.replace("\n12\n", "\n12\n1 2\n"))).rejects.toThrow(/line 11: a plate is three vertices/);
  });

  it("leaves UBC's observations alone", async () => {
    expect(
      (await read(`8\n${rows(box.positions, 1)}`, { assumesOrder: true, table: { columns: "x,y,z,value" } })).kind,
    ).toBe("points");
  });
});

describe("a mesh's unit", () => {
  const widthOf = ({ mesh }) => mesh.positions[3] - mesh.positions[0];

  it("is metres where nothing states it, with a warning", async () => {
    const file = await readContent(`# gravity unit: m/s^2\n${objText(box)}`);
    expect([widthOf(file), file.isUnitAssumed, file.warnings]).toEqual([
      2,
      true,
      [expect.stringMatching(/no unit.*4 m across.*km/)],
    ]);
  });

  it.each([
    ['#  UNIT = "KILOMETER"', 2000],
    ["# The units are kilometers.", 2000],
    ["# x y z (km)", 2000],
    ["# File units = meters", 2],
    ["# This file uses centimeters as units for non-parametric coordinates.", 0.02],
  ])("comes from the comment %s", async (comment, width) => {
    const file = await readContent(`${comment}\n${objText(box)}`);
    expect([widthOf(file), file.isUnitAssumed]).toEqual([width, false]);
  });

  it("comes from a label beside the file", async () => {
    const sibling = async (name) => (name === "sample.lbl" ? { name, stream: chunked("UNIT = KM\n") } : undefined);
    expect(widthOf(await readContent(objText(box), { sibling }))).toBe(2000);
  });

  it("is the user's, with a warning if the file disagrees", async () => {
    const file = await read(`# units: km\n${objText(box)}`);
    expect([widthOf(file), file.warnings]).toEqual([
      2,
      [expect.stringMatching(/says that it is in km, but is read in m/)],
    ]);
  });
});

describe("repair", () => {
  const soup = {
    positions: Float64Array.from(
      [...ball.indices].flatMap((vertex, i) =>
        [0, 1, 2].map((axis) => ball.positions[3 * vertex + axis] + 1e-9 * (i % 7)),
      ),
    ),
    indices: ball.indices.map((_, i) => i),
  };
  const [outer, inner] = [boxMesh([-9, 9, -9, 9, -9, 9]), boxMesh([-5, 5, -5, 5, -5, 5])];
  const hollow = joined(outer, reversed(inner));
  const junction = {
    positions: Float64Array.of(...box.positions, 0.5, 1, -4),
    indices: Uint32Array.of(0, 8, 3, 8, 2, 3, ...box.indices.slice(3)),
  };

  it.each([
    ["an inside-out mesh", reversed(ball), volumeOf(ball), [/inside out/]],
    [
      "mixed windings",
      withFaces(box, (faces) => faces.map((f, i) => (i % 4 ? f : f.toReversed()))),
      24,
      [/Turned over 3 faces.*vertex \d/],
    ],
    ["separate triangles", soup, volumeOf(ball), [/Welded 3198 duplicate vertices/]],
    [
      "two missing faces",
      withFaces(ball, (faces) => faces.filter((_, i) => i !== 5 && i !== 900)),
      volumeOf(ball),
      [/Closed 2 holes, the largest of 3 edges at vertex/],
    ],
    ["a vertex on another face's edge", junction, 24, [/Closed 1 hole/]],
    [
      "repeated and collapsed faces",
      withFaces(box, (faces) => [...faces, ...faces, [1, 1, 2]]),
      24,
      [/Dropped 1 face with/, /Dropped 12 repeated/],
    ],
    ["a cavity", hollow, 18 ** 3 - 1000, [/1 inner surface as a cavity/]],
    ["an inside-out body with a cavity", reversed(hollow), 18 ** 3 - 1000, [/inside out/, /cavity/]],
    ["a cavity wound like the outside", joined(outer, inner), 18 ** 3 - 1000, [/Turned over 1 surface/, /cavity/]],
    ["a pebble in a cavity", joined(hollow, box), 18 ** 3 - 1000 + 24, [/cavity/]],
    [
      "a moon that is inside out",
      joined(box, reversed(boxMesh([10, 11, 0, 1, 0, 1]))),
      25,
      [/Turned over 1 surface at vertex/],
    ],
    ["parts that touch", joined(box, boxMesh([2.5, 3.5, 0, 3, -4, 0])), 36, []],
    ["parts that overlap", joined(box, boxMesh([1.5, 3.5, 0.5, 2.5, -3, -1])), 32, [/overlap/]],
  ])("takes %s", (_, given, volume, notes) => {
    const result = closeMesh(given);
    expect(volumeOf(result.mesh) / volume).toBeCloseTo(1, 7);
    expect(result.notes).toEqual(notes.map((note) => expect.stringMatching(note)));
  });

  it.each([
    [
      "a box without a lid",
      withFaces(box, (faces) => faces.slice(2)),
      /a.obj: the mesh is open: it has 1 hole of 4 edges at vertex \d \(.*, -4\)/,
    ],
    ["half a file", withFaces(ball, (faces) => faces.slice(0, 640)), /is open/],
    ["a fin", withFaces(box, (faces) => [...faces, [0, 1, 7]]), /3 faces meet at the edge from vertex/],
    [
      "a projective plane",
      withFaces(box, () =>
        ["012", "023", "034", "045", "051", "124", "235", "341", "452", "513"].map((f) => [...f].map(Number)),
      ),
      /no inside/,
    ],
    [
      "a mesh with both sides",
      withFaces(box, (faces) => [...faces, ...faces.map((f) => f.toReversed())]),
      /back to back/,
    ],
    ["two copies", joined(box, box), /no volume/],
    ["a flat one", boxMesh([0, 1, 0, 1, 0, 0]), /no volume/],
  ])("refuses %s", (_, given, message) => {
    expect(() => closeMesh(given, { name: "a.obj", firstIndex: 1 })).toThrow(message);
  });
});
