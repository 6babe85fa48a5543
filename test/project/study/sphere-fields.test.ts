import { range } from "d3";
import { describe, expect, it } from "vitest";
import { mapNodes, WHOLE_GLOBE } from "../../../src/project/geography.ts";
import { changeProperty, changeStudy, setSpherical, setStudy } from "../../../src/project/study/edits.ts";
import { StudyFrame, studyNodes } from "../../../src/project/study/frame.ts";
import { createLayer, flat } from "../../../src/project/study/layers.ts";
import { studyRequest } from "../../../src/project/study/request.ts";
import { createLocalStudy, createSphericalStudy, createStudy } from "../../../src/project/study/study.ts";
import { OPENERS, useEngine } from "../../support/engines.ts";
import { errorOverPeak, minus, peak } from "../../support/measures.ts";
import { gfcText, projectOf } from "../../support/projects.ts";
import { bandOfMasses, fieldOfMasses, G, pointMass, tesseroidMasses } from "../../support/sphere-sums.ts";
import { body, csvFile, StudyBench, sphere } from "../../support/studies.ts";

const engine = useEngine();
const R = 6378137;
const UNOBSERVED = { observed: { kind: "none" }, offset: 0, continueEdges: false };
const layer = (top, bottom, density, more) => ({
  ...createLayer("body", []),
  top: flat(top),
  bottom: flat(bottom),
  density: flat(density),
  ...more,
});
const benchOf = (study) => new StudyBench(engine()).apply(setStudy(study));
const computed = async (study) => (await benchOf(study).solve()).computed;
const ballMass = (radius, density) => (4 / 3) * Math.PI * radius ** 3 * density;

/** A layer whose floor differs from cell to cell, and its masses. */
function roughLayer(study, radius, pieces) {
  const nodes = studyNodes(study);
  const painted = Float32Array.from(mapNodes(nodes, (x, y) => -8000 * (1 + Math.sin(x / 9 + y * y))));
  const [lon, lat, x, y] = [mapNodes(nodes, (a) => a), mapNodes(nodes, (_, b) => b), nodes.stepX / 2, nodes.stepY / 2];
  const masses = [...painted].flatMap((change, i) =>
    tesseroidMasses([lon[i] - x, lon[i] + x, lat[i] - y, lat[i] + y, change - 9000, -4000], 350, radius, pieces),
  );
  return { layers: [layer(-4000, 0, 350, { bottom: { ...flat(-9000), painted } })], masses };
}

describe("layers on the sphere", () => {
  it("make the shell of Ouyang et al. (2022)", async () => {
    const shell = { ...createSphericalStudy(WHOLE_GLOBE, [layer(0, -1e5, 1000)], 300), ...UNOBSERVED, radius: 6371e3 };
    for (const [field, exact] of Object.entries({ potential: 525179.157, g_z: 8230.3582, g_zz: 25.7964526 })) {
      const values = await computed({ ...shell, field, continueEdges: true });
      expect(peak(values.map((value) => value / exact - 1)), field).toBeLessThan(1e-3);
    }
    const gm = G * (ballMass(6371e3, 1000) - ballMass(6271e3, 1000));
    expect(peak((await computed(shell)).map((value) => value / ((1e5 * gm) / 6381e3 ** 2) - 1))).toBeLessThan(1e-4);
  });

  it.each([
    ["the date line", { west: 174, east: -176, south: 50, north: 58 }, 60, "g_z"],
    ["a pole", { west: -180, east: 180, south: -90, north: -70 }, 300, "g_n"],
  ])("equal a direct sum over %s", async (_, region, cellSize, field) => {
    const study = { ...createSphericalStudy(region, [], cellSize), ...UNOBSERVED, field, height: 4e5 };
    const { layers, masses } = roughLayer(study, R, 3);
    const expected = mapNodes(studyNodes(study), (lon, lat) => fieldOfMasses(masses, field, lon, lat, R + 4e5));
    expect(errorOverPeak(await computed({ ...study, layers }), expected)).toBeLessThan(1e-4);
  });

  it("carry on to Hayford's radius, so that a plate gains Bullard's curvature term", async () => {
    const plate = { ...createLocalStudy({ west: 0, east: 8000, south: 0, north: 8000 }), cellSize: 1000, offset: 0 };
    const bench = benchOf({ ...plate, height: 1000, layers: [layer(1000, 0, 2670)] });
    const { mean } = await bench.compute.run("studyCurvature", studyRequest(bench.project));
    // LaFehr (1991) has 1.111 mGal for a cap of 166.7 km. Our square holds the discs of 171 and 242 km between them.
    const cap = (reach) => 111.97 * (reach / R / 2 - 500 / reach - 1000 / R);
    expect(cap(166_735)).toBeCloseTo(1.111, 2);
    expect(mean).toBeGreaterThan(cap(171e3));
    expect(mean).toBeLessThan(cap(220e3));
  });
});

describe("flat and spherical", () => {
  const solids = [
    body(2, {
      kind: "dike",
      centre: [-900, 0],
      top: -300,
      bottom: -1500,
      width: 300,
      length: 2000,
      strike: 30,
      dip: 60,
    }),
    body(3, sphere([1000, 500, -900], 400), { density: "200 + 0.1 * z" }),
  ];
  const prisms = () => csvFile("p.csv", "west,east,south,north,bottom,top,density", ["-500,300,200,900,-800,-200,400"]);

  it.each(["g_z", "g_e", "g_nz"])("agree in a small region, in %s", async (field) => {
    const region = { west: -3000, east: 3000, south: -3000, north: 3000 };
    const sources = { layers: [layer(-1600, -1900, 200)], bodies: solids };
    const bench = benchOf({ ...createLocalStudy(region), ...UNOBSERVED, ...sources, cellSize: 1000, field });
    const inPlane = await (await bench.drop(prisms())).solve();
    const onSphere = await bench.apply(setSpherical(true)).solve();
    expect(bench.project.study.imports).toHaveLength(1);
    // The two differ by the order of the region's width over the radius.
    expect(errorOverPeak(onSphere.computed, inPlane.computed)).toBeLessThan(6000 / R);
    expect(errorOverPeak(onSphere.computed, inPlane.computed)).toBeGreaterThan(0);
  });

  it("differ in a wide one by what is shown, exported and estimated", async () => {
    const area = { ...createStudy({ west: -75, east: -61, south: -28, north: -18 }, []), cellSize: 30 };
    const study = { ...area, ...UNOBSERVED, layers: roughLayer(area, R, 1).layers, showsCurvature: true };
    const bench = benchOf(study);
    const ask = (job) => bench.compute.run(job, studyRequest(bench.project));
    const [inPlane, estimate, fromPlane] = [
      await bench.solve(),
      await ask("estimateCurvature"),
      await ask("studyCurvature"),
    ];
    const change = minus((await bench.apply(setSpherical(true)).solve()).computed, inPlane.computed);
    for (const { values, peak: most } of [fromPlane, await ask("studyCurvature")]) {
      expect([errorOverPeak(values, change), Math.abs(most)]).toEqual([
        expect.closeTo(0, 6),
        expect.closeTo(peak(change), 6),
      ]);
    }
    expect(Math.abs(estimate.peak / peak(change) - 1)).toBeLessThan(0.25);
    expect(estimate.text).toMatch(/1430 km wide.*about [\d.]+ mGal/);
    const [table] = await bench.export({ what: "stations", format: "csv" });
    expect(await table.text()).toContain("computed,spherical_minus_flat");
  });
});

it.each(["potential", "g_z", "g_e", "g_n", "g_zz", "g_en", "g_ez"])(
  "a ball by the pole is a point mass in %s",
  async (field) => {
    const study = { ...createSphericalStudy({ ...WHOLE_GLOBE, south: 70 }, [], 300), ...UNOBSERVED, field };
    const ball = body(1, sphere([...new StudyFrame(study).toMetres({ x: 170, y: 86 }), -3e5], 1e5));
    const masses = [pointMass(170, 86, R - 3e5, ballMass(1e5, 300))];
    const expected = mapNodes(studyNodes(study), (lon, lat) => fieldOfMasses(masses, field, lon, lat, R + 1e4));
    expect(errorOverPeak(await computed({ ...study, bodies: [ball] }), expected)).toBeLessThan(1e-9);
  },
);

describe("against a model, in its degrees", () => {
  const [radius, band] = [6378136.3, [4, 40]];
  const area = { ...createSphericalStudy({ west: 165, east: -175, south: 40, north: 56 }, [], 120), offset: 0 };
  const inBand = (masses) =>
    mapNodes(studyNodes(area), (lon, lat) => bandOfMasses(masses, band, lon, lat, radius + 1e4));
  async function observing(sources) {
    const bench = new StudyBench(engine());
    const study = { ...area, minDegree: band[0], maxDegree: band[1], continueEdges: false, ...sources };
    bench.project = await projectOf(bench.session, { "m.gfc": gfcText("M", 50) }, { study });
    return bench;
  }

  it("layers follow the addition theorem, and the observed field stays as in the plane", async () => {
    const { layers, masses } = roughLayer(area, radius, 3);
    const bench = await observing({ layers });
    const { computed, observation, conventions } = await bench.solve();
    expect(errorOverPeak(computed, inBand(masses))).toBeLessThan(1e-4);
    expect([conventions.band, conventions.figure]).toEqual([
      expect.stringContaining("4 to 40"),
      expect.stringContaining("ellipsoid"),
    ]);
    expect((await bench.apply(setSpherical(false)).solve()).observation.values).toEqual(observation.values);
  });

  it("edges carry on for half the region's width, and in a band they fade out about there", async () => {
    const bench = await observing({ layers: [layer(-4000, -9000, 350)], continueEdges: true });
    // Half the region's 16° is four cells of latitude, and six of longitude at 48°.
    const share = (degreesOut, reach, fade) =>
      (1 - Math.sin((Math.PI / 2) * Math.max(-1, (degreesOut - reach) / fade))) / 2;
    const faded = range(147, 203, 2).flatMap((west) =>
      range(28, 68, 2).flatMap((south) => {
        const density = 350 * share(Math.abs(west + 1 - 175) - 10, 12, 6) * share(Math.abs(south + 1 - 48) - 8, 8, 4);
        return tesseroidMasses([west, west + 2, south, south + 2, -9000, -4000], density, radius);
      }),
    );
    expect(errorOverPeak((await bench.solve()).computed, inBand(faded))).toBeLessThan(1e-4);
    const masses = tesseroidMasses([153, 197, 32, 64, -9000, -4000], 350, radius, 30);
    const { computed } = await bench.apply(changeStudy({ observed: { kind: "none" }, radius, height: 5e5 })).solve();
    const whole = mapNodes(studyNodes(area), (lon, lat) => fieldOfMasses(masses, "g_z", lon, lat, radius + 5e5));
    expect(errorOverPeak(computed, whole)).toBeLessThan(1e-4);
  });

  it("an edit is previewed to a tenth of its effect", async () => {
    const bench = await observing({ layers: [layer(-4000, -9000, 350)], minDegree: 0, maxDegree: 50 });
    const before = await bench.solve();
    const painted = Float32Array.from(
      mapNodes(studyNodes(area), (x, y) => -5000 * Math.exp(-((x - 175) ** 2 / 2 + (y - 48) ** 2) / 9)),
    );
    const rough = await bench.apply(changeProperty(1, "bottom", { painted })).solve({ isPreview: true });
    const [whole, again] = [await bench.solve(), await bench.solve({ isPreview: true })];
    expect([rough.isPreview, whole.isPreview, again.isPreview]).toEqual([true, false, false]);
    expect(errorOverPeak(minus(rough.computed, before.computed), minus(whole.computed, before.computed))).toBeLessThan(
      0.1,
    );
  });

  it("so does a body", async () => {
    const centre = new StudyFrame(area, radius).toMetres({ x: 179.9, y: 50 });
    const bench = await observing({ bodies: [body(1, sphere([...centre, -2e5], 1e5))] });
    const expected = inBand([pointMass(179.9, 50, radius - 2e5, ballMass(1e5, 300))]);
    expect(errorOverPeak((await bench.solve()).computed, expected)).toBeLessThan(3e-3);
  });

  it.each([
    ["on a lattice", [170, 171, 45, 47], 1e-4],
    ["off any", [170.1234, 171.777, 45.0101, 46.98765], 3e-3],
  ])("so do tesseroids %s", async (_, sides, tolerance) => {
    const blocks = [
      [...sides, -9000, -1000],
      [-179, -178, 50, 51, -5000, 0],
    ];
    const rows = blocks.map(([w, e, s, n, bottom, top]) => `${w} ${e} ${s} ${n} ${top} ${bottom} 300`);
    const bench = await (await observing({})).drop(csvFile("model.txt", "# Tesseroids", rows));
    const expected = inBand(blocks.flatMap((block) => tesseroidMasses(block, 300, radius, 3)));
    expect(errorOverPeak((await bench.solve()).computed, expected)).toBeLessThan(tolerance);
  });
});

describe("on the GPU", () => {
  const gpu = useEngine(OPENERS.gpu);

  it.each(["model", "none"])("a study that observes %s agrees with f64", async (kind) => {
    const area = createSphericalStudy({ west: 170, east: -174, south: 40, north: 56 }, [], 120);
    const study = {
      ...area,
      layers: roughLayer(area, R, 1).layers,
      observed: { kind },
      maxDegree: 30,
      continueEdges: false,
      offset: 0,
    };
    const bench = new StudyBench(gpu());
    bench.project = await projectOf(bench.session, { "m.gfc": gfcText("M", 30) }, { study });
    const [single, exact] = [await bench.solve(), await bench.solve({ exact: true })];
    expect(errorOverPeak(single.computed, exact.computed)).toBeLessThan(1e-4);
    if (kind === "model") expect(single.errorEstimate).toBeLessThan(1e-4 * peak(exact.computed));
  });
});

it("a survey in a projection is placed on the sphere as its degrees are", async () => {
  const places = [0, 1, 2, 3, 4].flatMap((i) => [0, 1, 2, 3].map((j) => [7 + i, 44 + j]));
  const bench = await new StudyBench(engine()).drop(
    csvFile(
      "s.csv",
      "lon,lat,height,g_mgal",
      places.map((at) => `${at},500,1`),
    ),
  );
  const { observation } = await bench.solve();
  const centre = [observation.stations.x[9], observation.stations.y[9]];
  bench.apply(changeStudy({ bodies: [body(1, sphere([...centre, -3e4], 2e4))], offset: 0 }));
  const masses = [pointMass(9, 45, R - 3e4, ballMass(2e4, 300))];
  const expected = places.map(([lon, lat]) => fieldOfMasses(masses, "g_z", lon, lat, R + 500));
  const worst = ({ computed }) => peak(computed.map((value, i) => value / expected[i] - 1));
  expect(worst(await bench.solve())).toBeGreaterThan(0.1);
  // The ellipsoid's degrees are not quite the sphere's.
  expect(worst(await bench.apply(setSpherical(true)).solve())).toBeLessThan(0.01);
});
