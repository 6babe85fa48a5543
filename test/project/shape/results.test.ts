import { deviation, range } from "d3";
import { afterAll, describe, expect, it, vi } from "vitest";
import { createEngine } from "../../../src/engine/create-engine.ts";
import { forwardSources } from "../../../src/forward/forward-sources.ts";
import { surfaceField } from "../../../src/forward/shape/surface-field.ts";
import { lobesMesh } from "../../../src/project/compute/shape/lobes.ts";
import { evaluateBody } from "../../../src/project/compute/shape/tables.ts";
import { thin } from "../../../src/project/compute/shape/thinning.ts";
import { SHAPE_JOBS } from "../../../src/project/compute/shape-jobs.ts";
import { EMPTY_PROJECT } from "../../../src/project/project.ts";
import { createBody, layeredForm, lobesForm } from "../../../src/project/shape/body.ts";
import { fileBoundary } from "../../../src/project/shape/edits.ts";
import { bodyRequest, radiusEntries, seriesRequest } from "../../../src/project/shape/request.ts";
import { newSession, projectOf } from "../../support/projects.ts";
import { boxObj, globalAsc, pointMassGfc } from "../../support/whole-bodies.ts";

const G = 6.6743e-11;
const engine = await createEngine({ backend: "cpu", threads: 1 });
afterAll(() => engine.dispose());
const session = newSession();
session.useEngine(engine);

const withBody = (form, settings, project = EMPTY_PROJECT) => ({
  ...project,
  body: { ...createBody(form), faces: 80, ...settings },
});
const job = (name, project, more, task = {}) =>
  SHAPE_JOBS[name](session, { body: bodyRequest(project), series: seriesRequest(project), ...more }, task);
const columns = ({ result }) => Object.fromEntries(result.fields.map(({ name, values }) => [name, values]));
const worst = (values, expected) => Math.max(...values.map((value, i) => Math.abs(value / expected(i) - 1)));

const R = 200e3;
const cored = (mantle, core) => ({
  kind: "layered",
  layers: [
    { name: "Mantle", top: { kind: "sphere", radius: R }, density: mantle },
    { name: "Core", top: { kind: "share", share: 0.4 }, density: core },
  ],
});
/** Within a radius, of a density that is a polynomial in r/R. */
const massWithin = (terms, r) =>
  terms.reduce((sum, term, n) => sum + (4 * Math.PI * term * r ** 3 * (r / R) ** n) / (n + 3), 0);
const coredMass = (mantle, core) => massWithin(mantle, R) - massWithin(mantle, 0.4 * R) + massWithin(core, 0.4 * R);

describe("a sphere with a core and densities that change with the radius", () => {
  const [mantle, core] = [
    [3400, -600],
    [8000, 0, -3000],
  ];

  it("has the mass, gravity, potential and slope of the closed forms, with spin", async () => {
    const { mass, values, centres } = await job("bodySurface", withBody(cored(mantle, core), { period: 18_000 }));
    const [gm, spin] = [G * coredMass(mantle, core), ((2 * Math.PI) / 18_000) ** 2];
    expect((G * mass.mass) / gm).toBeCloseTo(1, 10);
    const fromAxis = (face) => Math.hypot(centres.x[face], centres.y[face]);
    const down = (face) => gm / R ** 2 - (spin * fromAxis(face) ** 2) / R;
    const along = (face) => (spin * fromAxis(face) * Math.abs(centres.z[face])) / R;
    expect(worst(values.gravity, (face) => 1e5 * Math.hypot(down(face), along(face)))).toBeLessThan(1e-5);
    expect(worst(values.potential, (face) => gm / R + (spin * fromAxis(face) ** 2) / 2)).toBeLessThan(1e-5);
    for (const [face, slope] of values.slope.entries()) {
      expect(slope).toBeCloseTo((180 / Math.PI) * Math.atan2(along(face), down(face)), 3);
    }
  });

  it("attracts a point in the core with the mass below it", async () => {
    const table = await evaluateBody(session, withBody(cored(mantle, core)), { x: [0], y: [0], z: [50e3] });
    expect(columns(table).g_z[0] / ((1e5 * G * massWithin(core, 50e3)) / 50e3 ** 2)).toBeCloseTo(1, 5);
  });

  it("takes no sums for another spin or other densities, and no first look", async () => {
    await job("bodySurface", withBody(cored(mantle, core)));
    const sums = vi.spyOn(engine, "sumDirectly");
    const other = [
      [2000, 100],
      [2000, 100, 500],
    ];
    const { values, isCoarse } = await job("bodySurface", withBody(cored(...other), { period: Infinity }), {
      most: 10,
    });
    expect(isCoarse).toBe(false);
    expect(worst(values.gravity, () => (1e5 * G * coredMass(...other)) / R ** 2)).toBeLessThan(1e-5);
    expect(sums).not.toHaveBeenCalled();
    await job("bodySurface", withBody(cored(...other), { faces: 20 }));
    expect(sums).toHaveBeenCalled();
    sums.mockRestore();
  });

  it("is refused where the core is larger than the body, or the mass is negative", async () => {
    const form = cored(mantle, core);
    const swollen = {
      ...form,
      layers: form.layers.with(1, { ...form.layers[1], top: { kind: "sphere", radius: 2 * R } }),
    };
    await expect(job("bodySurface", withBody(swollen))).rejects.toThrow(/lies above its top/);
    await expect(job("bodySurface", withBody(cored([-3000], [10])))).rejects.toThrow(/no positive mass/);
  });
});

describe("a file of radii or heights", () => {
  const [a, c] = [300, 240];
  const spheroid = (lat) => (a * c) / Math.hypot(c * Math.cos(lat), a * Math.sin(lat));
  const boundaryOf = async (project) => {
    const [entry] = radiusEntries(project);
    const file = { ...entry, isModel: entry.kind === "surface" };
    return fileBoundary(project, entry, await SHAPE_JOBS.radiusValues(session, file, {}));
  };
  const model = { "vesta.gfc": pointMassGfc("Vesta", 1.7e10, 265e3) };

  it.each([
    ["radii in km", spheroid, { unit: "km", base: 0 }],
    ["heights in m", (lat) => 1000 * spheroid(lat) - 265e3, { unit: "m", base: 265e3 }],
  ])("of %s gives a spheroid's volume, by the size of its gravity model", async (_, valueAt, guess) => {
    const project = await projectOf(session, { ...model, "shape.asc": globalAsc(valueAt) });
    const top = await boundaryOf(project);
    expect(top).toMatchObject(guess);
    const { mass } = await job("bodySurface", withBody(layeredForm(top), { faces: 20 }, project));
    expect(mass.volume / ((4e9 / 3) * Math.PI * a * a * c)).toBeCloseTo(1, 4);
  });

  it("may be a harmonic shape model", async () => {
    const terms = range(9).flatMap((n) => range(n + 1).map((m) => `${n} ${m} ${(m === 0 && [500, 5][n]) || 0} 0\n`));
    const project = await projectOf(session, { "shape.sh": terms.join("") });
    const { mass } = await job("bodySurface", withBody(layeredForm(await boundaryOf(project)), { faces: 20 }, project));
    // To first order, a term of degree 1 moves the sphere by √3 times its coefficient.
    expect(mass.centre[2] / (5 * Math.sqrt(3))).toBeCloseTo(1, 3);
  });
});

describe("a mesh", () => {
  it("that is a box in kilometres equals the prism", async () => {
    const project = await projectOf(session, { "box.obj": boxObj([3, 2, 1]) });
    const form = { kind: "mesh", data: project.data[0].id, unit: "km", density: 2500 };
    const points = { x: [4000, 500, -100], y: [300, 700, 9000], z: [2000, 400, -50] };
    const own = columns(await evaluateBody(session, withBody(form, {}, project), points));
    const prism = {
      kind: "prisms",
      bounds: Float64Array.of(0, 3000, 0, 2000, 0, 1000),
      density: Float64Array.of(2500),
    };
    const { fields } = await forwardSources(engine, [prism], points, { fields: Object.keys(own) });
    for (const { name, values } of fields)
      expect(
        worst(own[name], (i) => values[i]),
        name,
      ).toBeLessThan(1e-9);
  });

  it("of two lobes is centred, scales with its radii, and has the library's surface values", async () => {
    const project = withBody(lobesForm(1500), { faces: 1280, period: 30_000 });
    const coarse = await job("bodySurface", project, { most: 200 });
    const { mesh, mass, values, computed } = await job("bodySurface", project);
    expect([coarse.isCoarse, coarse.computed, computed]).toEqual([true, 200, 1280]);
    // The first look explains nine tenths of the variance.
    const errors = coarse.values.potential.map((value, face) => value - values.potential[face]);
    expect((deviation(errors) / deviation(values.potential)) ** 2).toBeLessThan(0.1);
    expect(Math.hypot(...mass.centre)).toBeLessThan(1e-6);
    const doubled = lobesMesh({ ...lobesForm(), radii: [5200, 3800] }, 1280).positions;
    expect(Math.max(...doubled.map((value, i) => Math.abs(value - 2 * mesh.positions[i])))).toBeLessThan(1e-6);
    const { fields } = await surfaceField(engine, { kind: "polyhedron", mesh, density: 1500 }, { period: 30_000 });
    for (const { name, values: own } of fields.slice(0, 3))
      expect(worst(values[name], (i) => own[i])).toBeLessThan(1e-9);
  });

  it("is thinned to faces that are near those they stand for, on each of its parts", () => {
    const one = lobesMesh(lobesForm(), 320);
    const tip = one.positions.length / 3;
    const mesh = {
      positions: Float64Array.of(...one.positions, 9e3, 0, 0, 9100, 0, 0, 9e3, 100, 0, 9e3, 0, 100),
      indices: Uint32Array.of(...one.indices, ...[0, 2, 1, 0, 1, 3, 1, 2, 3, 2, 0, 3].map((corner) => tip + corner)),
    };
    const { faces, nearest } = thin(mesh, 20);
    expect(faces.length).toBeLessThanOrEqual(21);
    expect([...nearest].map((place) => faces[place] >= 320)).toEqual([...nearest.keys()].map((face) => face >= 320));
    expect([...faces].map((face) => faces[nearest[face]])).toEqual([...faces]);
  });

  it("can be cancelled, and computed after that", async () => {
    const [project, stop] = [withBody(lobesForm(), { faces: 720 }), new AbortController()];
    const running = job("bodySurface", project, {}, { signal: stop.signal });
    stop.abort();
    await expect(running).rejects.toThrow(/abort/i);
    expect((await job("bodySurface", project)).values.gravity.every((value) => value > 0)).toBe(true);
  });
});

describe("the departure of a series", () => {
  const gm = (4 / 3) * Math.PI * G * 2000 * R ** 3;
  const sphereAgainst = async (model) => {
    const project = await projectOf(session, { "model.gfc": model });
    return withBody(layeredForm({ kind: "sphere", radius: R }), { series: { model: project.activeModel } }, project);
  };

  it("is 2 % downward everywhere for a model that is 2 % too heavy", async () => {
    const project = await sphereAgainst(pointMassGfc("Heavy", 1.02 * gm, R));
    const { map, radial, ratio } = await job("sphereDeparture", project, { radius: 1.5 * R, mayBeCoarse: true });
    const excess = (1e5 * 0.02 * gm) / (1.5 * R) ** 2;
    expect(worst(map.values, () => excess)).toBeLessThan(1e-4);
    expect(radial.rms / excess).toBeCloseTo(1, 4);
    const onSurface = await job("surfaceDeparture", project);
    for (const share of [ratio.rms, ratio.peak, onSurface.ratio.rms]) expect(share).toBeCloseTo(0.02, 5);
    const inside = await job("sphereDeparture", project, { radius: R / 2, mayBeCoarse: true });
    expect(inside.ratio).toEqual({ rms: Number.NaN, peak: Number.NaN });
  });

  it("is refused for a model of another body", async () => {
    const project = await sphereAgainst(pointMassGfc("Moon", 4.9e12, 1738e3));
    await expect(job("surfaceDeparture", project)).rejects.toThrow(/Moon is of a body of radius 1740 km.*200 km/);
  });

  it("of the body's own falls with the degree outside the Brillouin sphere, and grows with it in the neck", async () => {
    const at = (maxDegree) => withBody(lobesForm(), { faces: 320, series: { maxDegree } });
    const [low, high] = [await job("departureProfile", at(6)), await job("departureProfile", at(16))];
    // Ten more degrees gain (R/r)¹⁰, but for the growth of the gradient with the degree.
    const gain = high.ratios.at(-1).rms / low.ratios.at(-1).rms;
    expect(gain).toBeLessThan(3 * 2.25 ** -10);
    expect(high.ratios[0].peak).toBeGreaterThan(low.ratios[0].peak);
    const [one, other] = [await job("surfaceDeparture", at(6)), await job("surfaceDeparture", at(16))];
    expect(other.ratio.peak).toBeGreaterThan(1000 * one.ratio.peak);
  });
});
