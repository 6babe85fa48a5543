import { randomLcg, randomNormal, range } from "d3";
import { describe, expect, it } from "vitest";
import { BUILT_IN_EARTH } from "../../../src/project/built-in.ts";
import { openBuiltIn } from "../../../src/project/compute/open-job.ts";
import { changeVoxels } from "../../../src/project/invert/voxels/choices.ts";
import { magneticDike, twoOreBodies } from "../../../src/project/invert/voxels/examples.ts";
import { VOXEL_METHOD } from "../../../src/project/invert/voxels/method.ts";
import { changeSource, changeStudy } from "../../../src/project/study/edits.ts";
import { createStudy } from "../../../src/project/study/study.ts";
import { paintCells } from "../../../src/project/study/voxel-edits.ts";
import { newWorkId } from "../../../src/project/work.ts";
import { useEngine } from "../../support/engines.ts";
import { errorOverPeak } from "../../support/measures.ts";
import { describeWithData, sharedFile } from "../../support/shared-data.ts";
import { csvFile, diskFile, gridFile, StudyBench } from "../../support/studies.ts";

const engine = useEngine();
const asked = (bench) => ({ method: "voxels", request: VOXEL_METHOD.request(bench.project) });
const plan = async (bench) => bench.compute.run("planInversion", asked(bench));

async function invert(bench) {
  const id = newWorkId();
  const overview = await bench.compute.run("openRun", { id, ...asked(bench) });
  let progress = { serial: 0 };
  while (!progress.verdict) progress = await bench.compute.run("advanceRun", { id, serial: progress.serial });
  const shown = { id, serial: progress.serial };
  const add = async () => bench.apply(VOXEL_METHOD.add(await bench.compute.run("runResult", shown)));
  return { ...overview, ...progress, shown, add };
}

/** Of the cells whose value has this sign, weighted by its square and their volume, between two eastings. */
function centroid({ layout: { mesh }, picture }, sign, west = -Infinity, east = Infinity) {
  const [axes, sums] = [
    [mesh.x, mesh.y, mesh.z],
    [0, 0, 0, 0],
  ];
  picture.forEach((value, cell) => {
    const [columns, rows] = axes.map(({ length }) => length - 1);
    const at = [cell % columns, Math.floor(cell / columns) % rows, Math.floor(cell / columns / rows)];
    const centre = axes.map((edges, axis) => (edges[at[axis]] + edges[at[axis] + 1]) / 2);
    if (!(sign * value > 0) || centre[0] < west || centre[0] > east) return;
    const weight = value ** 2 * (mesh.z[at[2] + 1] - mesh.z[at[2]]);
    for (const [axis, place] of [...centre, 1].entries()) sums[axis] += weight * place;
  });
  return sums.slice(0, 3).map((sum) => sum / sums[3]);
}

const distance = (one, other) => Math.hypot(...one.map((place, axis) => place - other[axis]));

/** Over a point mass 200 m under 400 E 400 N, on a slope. */
async function smallSurvey() {
  const noise = randomNormal.source(randomLcg(3))(0, 0.004);
  const rows = range(64).map((i) => {
    const [x, y] = [50 + 100 * (i % 8), 50 + 100 * Math.floor(i / 8)];
    const z = x / 10;
    return [x, y, z, (14_000 * (z + 200)) / Math.hypot(x - 400, y - 400, z + 200) ** 3 + noise(), 0.004];
  });
  const bench = await new StudyBench(engine()).drop(
    csvFile("slope.csv", "easting,northing,upward,gravity,error", rows),
  );
  return bench.apply(changeVoxels({ depth: 400, padding: 1 }));
}

describe("the voxel method", () => {
  it.each([
    ["gravity", twoOreBodies, [560, 700, -125], [1360, 620, -200]],
    ["magnetic", magneticDike, [735, 685, -200], [1475, 675, -190]],
  ])("finds both bodies of its %s example, and gives the study the run's field", async (_, example, west, east) => {
    const bench = new StudyBench(engine());
    bench.apply(await example(bench, {}));
    const run = await invert(bench);
    expect(run.verdict.converged).toBe(true);
    // Under half a body's width.
    expect(distance(centroid(run, 1, -Infinity, 1050), west)).toBeLessThan(100);
    expect(distance(centroid(run, 1, 1050), east)).toBeLessThan(100);
    const { computed } = await (await run.add()).solve();
    // The operator may interpolate, within a small share of the errors.
    expect(errorOverPeak(computed, run.computed[0].values)).toBeLessThan(2e-3);
  });

  it("starts from an edited result, which the next result then replaces", async () => {
    const bench = await smallSurvey();
    const first = await invert(bench);
    const [{ id, data }] = (await first.add()).project.study.imports;
    bench.apply(changeSource(id, { cutOff: 5, painted: paintCells(undefined, [0], 321) }));
    bench.apply(changeVoxels({ prior: { data, source: id } }));
    const second = await invert(bench);
    expect(second.data.observed[0].values).toEqual(first.data.observed[0].values);
    expect(second.layout.start).toEqual(first.picture.map((value) => (Math.abs(value) < 5 ? 0 : value)).with(0, 321));
    expect(second.verdict.converged).toBe(true);
    const { imports } = (await second.add()).project.study;
    expect(imports.map(({ visible }) => visible)).toEqual([false, true]);
    expect((await bench.solve()).chi).toBeCloseTo(second.chi, 1);
  });

  it("samples a prior of another mesh, in its unit, and refuses one of the other property", async () => {
    const bench = await smallSurvey();
    await bench.drop(
      new File(["2 1 1\n300 300 -100\n2*100\n200\n100\n"], "one.msh"),
      new File(["0.25\n0.25\n"], "one.den"),
    );
    const [{ id, data }] = bench.project.study.imports;
    bench.apply(
      changeVoxels({ prior: { data, source: id }, ground: "level", groundLevel: 0, cellSize: 100, depth: 300 }),
    );
    const run = await plan(bench);
    expect(new Set(run.layout.start)).toEqual(new Set([0, 250]));
    expect(distance(centroid({ ...run, picture: run.layout.start }, 1), [400, 400, -150])).toBeLessThan(30);
    bench.apply(changeSource(id, { property: "susceptibility" }));
    expect(() => asked(bench)).toThrow(/holds susceptibility, but the data are of gravity/);
  });

  it("leaves the cells above the study's topography empty", async () => {
    const bench = await smallSurvey();
    await expect(plan(bench.apply(changeVoxels({ ground: "topography" })))).rejects.toThrow(/has no topography/);
    const nodes = { west: -500, south: -500, step: 100, columns: 20, rows: 20 };
    const [{ id }] = await bench.list(gridFile("ground.asc", nodes, (x) => x / 10 - 100));
    const { mesh, start } = (await plan(bench.apply(changeStudy({ terrain: { id, scale: 1 } })))).layout;
    const middle = (edges, cell) => (edges[cell] + edges[cell + 1]) / 2;
    const [columns, rows] = [mesh.x.length - 1, mesh.y.length - 1];
    start.forEach((value, cell) => {
      const above = middle(mesh.z, Math.floor(cell / columns / rows)) - (middle(mesh.x, cell % columns) / 10 - 100);
      if (Math.abs(above) > 1e-6) expect(Number.isNaN(value)).toBe(above > 0);
    });
  });

  it("exports UBC files whose field is the run's", async () => {
    const bench = await smallSurvey();
    const run = await invert(bench);
    const files = await bench.compute.run("exportRun", { ...run.shown, name: "voxels" });
    await bench.drop(...files.map(({ extension, blob }) => new File([blob], `voxels${extension}`)));
    const { computed } = await bench.apply(changeStudy({ offset: 0 })).solve();
    expect(errorOverPeak(computed, run.computed[0].values)).toBeLessThan(2e-3);
  });
});

it("inverts the harmonic model on as few nodes as hold its band", async () => {
  const bench = new StudyBench(engine());
  const earth = await openBuiltIn(bench.session, BUILT_IN_EARTH, {});
  const study = { ...createStudy({ west: 7, east: 10, south: 44, north: 47 }, []), cellSize: 5 };
  const run = await invert(bench.apply((project) => ({ ...project, models: [earth], activeModel: earth.id, study })));
  // A quarter of degree 360's wavelength is 27.8 km, and the cells are 9.3 km from south to north.
  expect([run.verdict.converged, run.data.stations.x.length]).toEqual([true, 12 * 18]);
  // At all 36 × 36 nodes, and filtered to the band. The assumed error is 2 % of the range.
  const { rms, observation } = await (await run.add()).solve();
  expect(rms / (Math.max(...observation.values) - Math.min(...observation.values))).toBeLessThan(0.04);
});

describeWithData("the voxel method at Laguna del Maule", () => {
  it("is ready to run on the published mesh with no setting made, with air where that model has it", async () => {
    const bench = await new StudyBench(engine()).drop(diskFile(sharedFile("surveys/LdM_grav_obs.grv")));
    const files = ["craig_chile.msh", "Lpout.mod.gz"].map((name) => diskFile(sharedFile(`surveys/${name}`)));
    const { id } = (await bench.list(...files)).at(-1);
    const { start } = (await plan(bench.apply(changeVoxels({ mesh: id })))).layout;
    const { values } = bench.session.holdings.data(id, "voxels");
    const alike = start.filter((value, cell) => Number.isNaN(value) === Number.isNaN(values[cell]));
    // The stations miss the summits.
    expect(alike.length / start.length).toBeGreaterThan(0.9);
  });
});
