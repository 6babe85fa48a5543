import { describe, expect, it } from "vitest";
import { runToEnd } from "../../../src/inversion/solver.ts";
import { BUILT_IN_EARTH } from "../../../src/project/built-in.ts";
import { prepareSatellite } from "../../../src/project/compute/invert/satellite/prepare.ts";
import { readObservations } from "../../../src/project/compute/invert/satellite/read-observations.ts";
import { openBuiltIn } from "../../../src/project/compute/open-job.ts";
import { addModel } from "../../../src/project/edits.ts";
import { SATELLITE_METHOD } from "../../../src/project/invert/satellite/method.ts";
import { changeSatellite } from "../../../src/project/invert/satellite/settings.ts";
import { useEngine } from "../../support/engines.ts";
import { minus, rms } from "../../support/measures.ts";
import { newSession, reopened, saved } from "../../support/projects.ts";
import { readContent } from "../../support/read.ts";
import { StudyBench } from "../../support/studies.ts";

const engine = useEngine();

describe("a recovery that is added to the model", () => {
  it.each([
    ["second_r_derivative", { west: 173, east: -169, south: -28, north: -14 }],
    ["gravity_disturbance_sa", { west: 140, east: 156, south: 32, north: 46 }],
  ])("is a layer with the run's %s at the observations", async (quantity, region) => {
    const simulation = { height: 400e3, inclination: 89, seed: 2, count: 400 };
    const bench = new StudyBench(engine());
    bench.apply(addModel(await openBuiltIn(bench.session, BUILT_IN_EARTH, {})));
    bench.apply(changeSatellite({ region, quantity, simulation, blockSize: 2, margin: 8 }));
    const prepared = await prepareSatellite(bench.session, SATELLITE_METHOD.request(bench.project), {});
    const state = await runToEnd(await prepared.createSolver(engine(), {}));
    bench.apply(SATELLITE_METHOD.add(await prepared.result(state, {})));
    const { computed, observation } = await bench.solve();
    expect(observation.values).toEqual(prepared.data.values);
    expect(observation.errors).toEqual(prepared.data.errors);
    // The layer ends with the blocks, whereas the potential that shapes it goes on. And the study is on a sphere.
    expect(rms(minus(computed, state.computed))).toBeLessThan(0.02 * rms(state.computed));

    const { project } = await reopened(newSession(), await saved(bench.session, bench.project));
    expect(project.inversion).toEqual(bench.project.inversion);
    expect(project.study).toEqual(bench.project.study);
  });
});

describe("a table of satellite observations", () => {
  const read = async (header, cells, asked) => {
    const rows = [`10,20,255000,${cells}`, `11.5,22,256000,${cells}`, `13,21,257000,${cells}`];
    return readObservations({ ...(await readContent([header, ...rows].join("\n"))), name: "orbit.csv" }, asked);
  };

  it.each([
    ["second_r_derivative,time", "0.5,60", "second_r_derivative", 0.5, undefined],
    ["g_zz,error,time", "0.5,,60", "g_zz", 0.5, undefined],
    ["g_zz [mE],error", "500,10", "g_zz", 0.5, 0.01],
    ["G_ZZ_E,Sigma (mE)", "0.5,10", "g_zz", 0.5, 0.01],
    ["g_nz_error,g_zz_error,g_nz,g_zz", "1,2,3,4", "g_zz", 4, 2],
    ["g_z (µGal),height_error", "250,3", "g_z", 0.25, undefined],
    ["Disturbing potential (m²/s²),std", "12,0.1", "disturbing_potential", 12, 0.1],
  ])("with %s is read", async (names, cells, name, value, error) => {
    const { quantity, source } = await read(`lon,lat,height,${names}`, cells);
    expect([quantity, source.values[0], source.errors?.[0]]).toEqual([name, value, error]);
  });

  it.each([
    ["lon,lat,height,potential_ell", "6e7", undefined, /no column of any of these names.*It has "potential_ell"/],
    ["lon,lat,height,g_zz", "1", "g_ee", /no column "g_ee"/],
    ["lon,lat,height,g_zz (mGal)", "1", undefined, /is in mGal, but must be in E/],
    ["lon,lat,height,g_zz,error", "1,0", undefined, /must be positive/],
    ["lon,lat,time,g_zz", "1", undefined, /no heights/],
    ["easting,northing,upward,g_zz", "1", undefined, /not in longitude and latitude/],
  ])("with %s is refused", async (header, cells, asked, message) => {
    await expect(read(header, cells, asked)).rejects.toThrow(message);
  });
});
