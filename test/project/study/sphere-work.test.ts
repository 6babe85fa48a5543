import { computed, effect, signal } from "@preact/signals-core";
import { expect, it } from "vitest";
import { BUILT_IN_EARTH } from "../../../src/project/built-in.ts";
import { open, openBuiltIn } from "../../../src/project/compute/open-job.ts";
import { evaluateStudy } from "../../../src/project/compute/study/evaluate-study.ts";
import { addModel } from "../../../src/project/edits.ts";
import { Activities } from "../../../src/project/evaluation/activities.ts";
import { StudyEvaluation } from "../../../src/project/evaluation/study-evaluation.ts";
import { EXAMPLES } from "../../../src/project/examples.ts";
import { mapNodes, WHOLE_GLOBE } from "../../../src/project/geography.ts";
import { changeProperty, changeSource, changeStudy, setSpherical, setStudy } from "../../../src/project/study/edits.ts";
import { studyNodes } from "../../../src/project/study/frame.ts";
import { gridUse } from "../../../src/project/study/from-data.ts";
import { createLayers } from "../../../src/project/study/layers.ts";
import { groundRequest } from "../../../src/project/study/request.ts";
import { createSphericalStudy, createStudy } from "../../../src/project/study/study.ts";
import { useEngine } from "../../support/engines.ts";
import { errorOverPeak, minus, peak, rms } from "../../support/measures.ts";
import { newSession, reopened, saved } from "../../support/projects.ts";
import { describeWithData, sharedFile } from "../../support/shared-data.ts";
import { attractionOfStack, RAD } from "../../support/sphere-sums.ts";
import { diskFile, gridFile, StudyBench } from "../../support/studies.ts";

const engine = useEngine();

async function withModel(file) {
  const bench = new StudyBench(engine());
  const entry = file
    ? (await open(bench.session, { sources: [file] }, {})).models[0]
    : await openBuiltIn(bench.session, BUILT_IN_EARTH, {});
  return bench.apply(addModel(entry));
}

const coarseEarth = () => createSphericalStudy(WHOLE_GLOBE, createLayers(["terrain", "water", "airy"]), 300);

it("an Airy crust explains some of the Earth's field, and far more than its load alone", async () => {
  const bench = (await withModel()).apply(EXAMPLES.find(({ title }) => title.includes("Airy")).open);
  const floating = await bench.solve();
  const loadAlone = await bench.apply(changeSource(3, { visible: false })).solve();
  const nothing = await bench.apply(changeStudy({ layers: [] })).solve();
  expect(floating.warnings).toBe("");
  expect(floating.rms).toBeLessThan(0.95 * nothing.rms);
  expect(floating.rms).toBeLessThan(0.25 * loadAlone.rms);
});

it("a stack's .gfc, as the observed model, leaves no residual and gives its densities back", async () => {
  const moon = { radius: 1738e3, observed: { kind: "none" } };
  const study = { ...createSphericalStudy(WHOLE_GLOBE, createLayers(["moho"]), 300), height: 5e4 };
  const painted = Float32Array.from(
    mapNodes(studyNodes(study), (x, y) => 9000 * Math.sin(3 * x * RAD) * Math.cos(y / 9)),
  );
  const source = new StudyBench(engine())
    .apply(setStudy({ ...study, ...moon }))
    .apply(changeProperty(1, "bottom", { painted }));
  const [file] = await source.export({ what: "harmonics" });
  const bench = (await withModel(file)).apply(setStudy({ ...study, layers: source.project.study.layers }));
  const { residual, observation } = await bench.solve();
  expect(peak(residual)).toBeLessThan(1e-6 * peak(observation.values));
  const fit = await bench.apply(changeProperty(1, "density", { level: -100 })).fit([1]);
  expect(fit.values[0].value).toBeCloseTo(-400, 3);
});

it("a global RMS weighs by area, and a global grid starts a study on the sphere", async () => {
  const zonal = (_, lat) => 10 * Math.sin(lat * RAD) ** 2;
  const bench = await new StudyBench(engine()).drop(
    gridFile("g.asc", { west: -177.5, south: -87.5, step: 5, columns: 72, rows: 36 }, zonal),
  );
  expect(bench.project.study).toMatchObject({ spherical: true, region: WHOLE_GLOBE, cellSize: 300 });
  const { offset, rms } = await bench.solve();
  expect([offset, rms]).toEqual([expect.closeTo(10 / 3, 1), expect.closeTo(10 * Math.sqrt(1 / 5 - 1 / 9), 1)]);
});

it("an exported tesseroid file starts a study with the same field", async () => {
  const bench = (await withModel()).apply(
    setStudy({ ...coarseEarth(), layers: createLayers(["terrain", "compacting", "airy"]), offset: 0 }),
  );
  const [before, [file]] = [await bench.solve(), await bench.export({ what: "tesseroids" })];
  await bench.apply(changeStudy({ layers: [] })).drop(file);
  expect(errorOverPeak((await bench.solve()).computed, before.computed)).toBeLessThan(1e-5);
  await expect(bench.export({ what: "prisms" })).rejects.toThrow("Export tesseroids instead");
  expect((await new StudyBench(engine()).drop(file)).project.study).toMatchObject({
    spherical: true,
    region: WHOLE_GLOBE,
  });
});

it.each([
  ["heights", "m", 0, 1],
  ["radii", "unknown", 1738, 1e-3],
])("a harmonic model of %s is a terrain, and stays one in a saved project", async (_, unit, mean, scale) => {
  const head = `product_type topography\nmodelname relief\nunit ${unit}\nmax_degree 2\nnorm fully_normalized\nend_of_head`;
  const rows = ["0 0", "1 0", "1 1", "2 0", "2 1", "2 2"].map(
    (nm) => `gfc ${nm} ${{ "0 0": mean, "1 1": 900 * scale }[nm] ?? 0} 0`,
  );
  const bench = await withModel();
  const [relief] = (
    await open(bench.session, { sources: [new File([`${[head, ...rows].join("\n")}\n`], "relief.gfc")] }, {})
  ).models;
  const moon = { radius: 1738e3, observed: { kind: "none" }, terrain: gridUse(relief, "top") };
  bench.apply((project) => ({ ...project, models: [...project.models, relief], study: { ...coarseEarth(), ...moon } }));
  const { topography } = await bench.compute.run("studyGround", groundRequest(bench.project, bench.project.study));
  const expected = mapNodes(
    studyNodes(bench.project.study),
    (x, y) => 900 * Math.sqrt(3) * Math.cos(x * RAD) * Math.cos(y * RAD),
  );
  expect(errorOverPeak(topography, expected)).toBeLessThan(1e-3);
  const session = newSession();
  session.useEngine(engine());
  const { project } = await reopened(session, await saved(bench.session, bench.project));
  expect((await evaluateStudy(session, project)).solution.computed).toEqual((await bench.solve()).computed);
});

it("the page hints at curvature in a wide flat study, and shows it on demand", async () => {
  const bench = await withModel();
  const study = {
    ...createStudy({ west: 80, east: 90, south: 25, north: 35 }, createLayers(["terrain"])),
    cellSize: 60,
    maxDegree: 90,
  };
  const [project, errors] = [signal({ ...bench.project, study }), []];
  const activities = new Activities((error) => errors.push(error));
  const page = new StudyEvaluation(
    { project, compute: bench.compute, activities, engineChoice: computed(() => "cpu") },
    () => true,
  );
  const awaited = (value) => new Promise((resolve) => effect(() => void (value.value && resolve(value.value))));
  expect((await awaited(page.curvatureHint)).peak).toBeGreaterThan(1);
  project.value = changeStudy({ showsCurvature: true })(setSpherical(true)(project.value));
  expect(page.curvatureHint.value).toBeUndefined();
  expect((await awaited(page.curvature)).map.values).toHaveLength(100);
  project.value = changeStudy({ showsCurvature: false })(project.value);
  expect([page.curvature.value, errors]).toEqual([undefined, []]);
});

describeWithData("published models on the sphere", () => {
  it("CRUST1.0 becomes nine editable layers at 250 km beside EGM2008, and equals a direct sum", async () => {
    const bench = await withModel(diskFile(sharedFile("models/EGM2008_360.gfc.gz")));
    await bench.drop(...["bnds", "rho"].map((part) => diskFile(sharedFile(`surveys/crust1.${part}.gz`))));
    const { study, data } = bench.project;
    expect([study.layers.length, study.height, study.cellSize, study.minDegree]).toEqual([9, 250e3, 60, 3]);
    const beside = await bench.solve();
    expect([beside.warnings, beside.conventions.band, beside.count]).toEqual([
      "",
      expect.stringContaining("3 to 180"),
      64800,
    ]);

    const whole = await bench.apply(changeStudy({ minDegree: 0, maxDegree: 360, offset: 0 })).solve();
    const [{ layers }, radius] = [bench.session.holdings.data(data[0].id, "layers"), 6378136.3];
    const shells = study.reference.map(({ top, bottom, density }) => ({ top, bottom, density: -density }));
    const cells = { west: -179.5, south: -89.5, stepX: 1, stepY: 1, columns: 360, rows: 180 };
    // Over Tibet, and by the South Pole.
    for (const station of [122 * 360 + 267, 40]) {
      const [lon, lat] = [(station % 360) - 179.5, Math.floor(station / 360) - 89.5];
      const sum = attractionOfStack(cells, [...layers, ...shells], radius, lon, lat, radius + 250e3);
      expect(Math.abs(whole.computed[station] - sum)).toBeLessThan(0.05);
    }
    // The reference has the model's mass, or the mean would be thousands of mGal.
    expect(Math.abs((await bench.apply(changeStudy({ offset: undefined })).solve()).offset)).toBeLessThan(3);

    const deeper = await bench
      .apply(changeStudy(study))
      .apply(changeProperty(8, "bottom", { level: -1000 }))
      .solve();
    expect(rms(minus(deeper.computed, beside.computed))).toBeGreaterThan(0.5);
  });

  it("the Brazilian relief of Tesseroids' cookbook starts a study that has both geometries", async () => {
    const bench = await new StudyBench(engine()).drop(diskFile(sharedFile("surveys/tesseroids-dem-brasil.txt.gz")));
    const onSphere = await bench.solve();
    const inPlane = await bench.apply(setSpherical(false)).solve();
    expect(onSphere.warnings).toBe("");
    expect(errorOverPeak(onSphere.computed, inPlane.computed)).toBeLessThan(0.1);
  });

  it("an ICGEM grid's heights are its stations'", async () => {
    const bench = await new StudyBench(engine()).drop(diskFile(sharedFile("surveys/eigen-6c3stat-havai.gdf.gz")));
    const { observation, warnings } = await bench.solve();
    expect(warnings).not.toContain("height 0");
    // Mauna Kea is 4207 m high.
    expect([peak(observation.stations.z) > 3000, peak(observation.stations.z) < 4207]).toEqual([true, true]);
  });
});
