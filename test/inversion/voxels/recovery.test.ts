import { describe, expect, it } from "vitest";
import { forwardSources } from "../../../src/forward/forward-sources.ts";
import { runToEnd } from "../../../src/inversion/solver.ts";
import { designMesh } from "../../../src/inversion/voxels/design-mesh.ts";
import { createVoxelSolver } from "../../../src/inversion/voxels/voxel-solver.ts";
import { describeOnBothEngines, useEngine } from "../../support/engines.ts";
import { errorOverPeak, minus, peak } from "../../support/measures.ts";
import { readPath } from "../../support/read.ts";
import { describeWithData, sharedFile } from "../../support/shared-data.ts";
import {
  ambient,
  centroid,
  correlation,
  edgesOf,
  evenMesh,
  fieldOf,
  latticePlaces,
  overCells,
  paddedMesh,
  pointsOf,
  repeat,
  withNoise,
} from "./scenes.ts";

const BOX = [200, 360, 160, 320, -150, -50];
const inBox = (box) => (x, y, z) => Number([x, y, z].every((at, axis) => at > box[2 * axis] && at < box[2 * axis + 1]));

/** The data come from a prism, and so owe nothing to the mesh. */
async function surveyOver(engine, box, stations, field = "g_z") {
  const property = field === "g_z" ? { density: Float64Array.of(1000) } : { susceptibility: Float64Array.of(0.06) };
  const source = { kind: "prisms", bounds: Float64Array.from(box), ...property };
  return { stations, field, ambient, ...withNoise(await fieldOf(engine, source, stations, field)) };
}

async function invert(engine, problem, settings) {
  const solver = await createVoxelSolver(engine, problem, {
    bounds: [0, problem.field === "g_z" ? 1000 : 0.06],
    ...settings,
  });
  const state = await runToEnd(solver);
  const model = solver.modelOf(state);
  const density = model.map((value) => value * (problem.densityUnit === "g/cm³" ? 1000 : 1));
  return { state, model, source: { kind: "voxels", mesh: problem.mesh, density } };
}

const chiSquare = ({ values, errors }, computed) =>
  values.reduce((sum, value, i) => sum + ((value - computed[i]) / errors[i]) ** 2, 0);

describeOnBothEngines("a voxel inversion", ({ engine, pick }) => {
  it("gives a source whose field is the computed one, with gaps among the stations", async () => {
    const whole = await surveyOver(engine(), [120, 280, 80, 240, -150, -50], pointsOf(latticePlaces(10, 8)));
    const values = whole.values.map((value, i) => (i % 9 ? value : Number.NaN));
    const problem = { ...whole, values, mesh: paddedMesh(10, 8, 3), densityUnit: "g/cm³" };
    const { state, source } = await invert(engine(), problem, { bounds: [0, 1], mostPasses: 2, rank: 12 });
    const expected = await fieldOf(engine(), source, whole.stations, "g_z");
    expect(state.computed.map(Number.isNaN)).toEqual(values.map(Number.isNaN));
    expect(errorOverPeak(...[state.computed, expected].map((all) => all.filter((_, i) => i % 9)))).toBeLessThan(
      pick(1e-11, 2e-5),
    );
  });
});

describe("a buried box", () => {
  const engine = useEngine();
  const stations = pointsOf(latticePlaces(14, 11));
  const mesh = evenMesh(14, 11, 4);

  it.each(["g_z", "total_field"])(
    "is found from %s under each norm, and the more compactly the lower that is",
    async (field) => {
      const survey = await surveyOver(engine(), BOX, stations, field);
      const spreads = [];
      for (const norm of [0, 1, 2]) {
        const { state, model } = await invert(engine(), { ...survey, mesh }, { norm });
        const { x, y, z } = centroid(mesh, model);
        // The number of cells that the model would fill at its typical value.
        spreads.push(
          model.reduce((sum, value) => sum + value) ** 2 / model.reduce((sum, value) => sum + value ** 2, 0),
        );
        expect(state.verdict.converged).toBe(true);
        expect(Math.hypot(x - 280, y - 240)).toBeLessThan(40);
        expect(Math.abs(z + 100)).toBeLessThan(50);
        expect(correlation(model, overCells(mesh, inBox(BOX)))).toBeGreaterThan(0.6);
      }
      expect(spreads).toEqual(spreads.toSorted((a, b) => a - b));
    },
  );

  it.each([
    ["even", () => designMesh(stations, { padding: 4, depth: 160 })],
    ["widening", () => ({ ...mesh, x: edgesOf(-285, [135, 90, 60, ...repeat(14, 40), 60, 90, 135]) })],
  ])("that reaches past the survey is put partly into %s padding", async (_, meshOf) => {
    const survey = await surveyOver(engine(), [-120, 80, 160, 320, -150, -50], stations);
    const padded = meshOf();
    const [bare, wide] = [
      await invert(engine(), { ...survey, mesh }),
      await invert(engine(), { ...survey, mesh: padded }),
    ];
    const errors = [centroid(mesh, bare.model), centroid(padded, wide.model)].map(({ x }) => Math.abs(x + 20));
    expect(wide.state.verdict.converged).toBe(true);
    expect(errors[1]).toBeLessThan(errors[0] * 0.75);
  });

  it("stays as the prior has it, where that explains the data", async () => {
    const prior = overCells(mesh, inBox(BOX)).map((share) => 1000 * share);
    const { state, model } = await invert(engine(), { ...(await surveyOver(engine(), BOX, stations)), mesh, prior });
    expect(state.verdict.converged).toBe(true);
    expect(peak(minus(model, prior))).toBeLessThan(50);
  });

  it("that is lighter than the bounds allow is not fitted, and the verdict names them", async () => {
    const survey = await surveyOver(engine(), BOX, stations);
    const { state } = await invert(engine(), { ...survey, values: survey.values.map((value) => -value), mesh });
    expect(state.verdict).toEqual({ converged: false, reason: expect.stringMatching(/bounds/) });
  });
});

describeWithData("Laguna del Maule", () => {
  const engine = useEngine();

  it("is fitted to its errors by default, with the light body of Miller et al. (2017)", async () => {
    const { points: stations, extra } = await readPath(sharedFile("surveys/LdM_grav_obs.grv"));
    const { mesh } = await readPath(sharedFile("surveys/craig_chile.msh"));
    const { values: published } = await readPath(sharedFile("surveys/Lpout.mod.gz"), { meshes: [{ name: "", mesh }] });
    const [values, errors] = extra.map(({ cells }) => Float64Array.from(cells, Number));
    const problem = { stations, values, errors, field: "g_z", mesh };
    const { state, model, source } = await invert(engine(), problem, { bounds: [-600, 300] });
    const { fields, buried } = await forwardSources(engine(), [source], stations, { fields: ["g_z"] });
    const [ours, theirs] = [model.map((value) => value / 1000), published].map((densities) =>
      centroid(
        mesh,
        densities.map((density) => (density < -0.3 ? density : 0)),
      ),
    );
    expect(state.verdict.converged).toBe(true);
    expect(buried).toEqual([]);
    expect(chiSquare(problem, fields[0].values)).toBeLessThan(191 + Math.sqrt(2 * 191));
    expect(Math.hypot(ours.x - theirs.x, ours.y - theirs.y)).toBeLessThan(500);
    expect(Math.abs(ours.z - theirs.z)).toBeLessThan(750);
    expect(correlation(model, published)).toBeGreaterThan(0.75);
  }, 600_000);
});
