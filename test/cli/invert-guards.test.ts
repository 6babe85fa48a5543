/** What the commands that invert refuse, or warn of. A tiny limit on memory ends most runs before their first step. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandIn, expectFailure, scratchFolder } from "../support/command.ts";
import { vectorRows } from "../support/level-sets.ts";

const folder = scratchFolder();
const plumbline = commandIn(folder);
const write = (name, lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);
const read = (name) => readFileSync(join(folder, name), "utf8");

const VOXELS = "invert survey.csv --bounds 0/1 -o model.mod";
const INTERFACE = "invert-interface survey.csv --top 0 --bottom -100 --density -400";
const LEVEL_SET = "invert-level-set vectors.csv --divisions 14";
const STEPS = [0, 1, 2, 3];
write("vectors.csv", ["easting,northing,upward,g_e,g_n,g_z,error", ...vectorRows()]);

/** @param head - the header, and any row of units */
function writeSurvey(...head) {
  const more = head[0].split(",").slice(3);
  const rows = STEPS.flatMap((i) => STEPS.map((j) => [500 * i, 500 * j, 10, ...more.map(() => 1 + i + j)]));
  write("survey.csv", [...head, ...rows]);
}

function beforeRunning(words) {
  const { stderr } = plumbline(`${words} --memory-limit 1e-9`);
  expect(stderr).toMatch(/would need about/);
  return stderr;
}

describe("a survey's columns", () => {
  it.each(["g_up_mGal", "gx_mGal", "g_east_mGal", "Txz_eotvos", "bz_nT"])("need --field for %s", (label) => {
    writeSurvey(`easting,northing,upward,${label}`);
    expectFailure(plumbline(`${VOXELS} --quiet`), /another component.*--field/);
  });

  it.each(["g_e_mGal", "Tzz_eotvos", "bouguer_gu", "gx_mGal --field g_e"])("are taken with %s", (words) => {
    writeSurvey(`easting,northing,upward,${words.split(" ")[0]}`);
    beforeRunning(`${VOXELS} --variable ${words}`);
  });

  it.each([VOXELS, INTERFACE])("are not passed over in silence by %s", (command) => {
    writeSurvey("easting,northing,upward,bouguer,g_z,gx,sigma", "m,m,m,,uGal,,");
    const stderr = beforeRunning(`${command} --variable g_z`);
    expect(stderr).toMatch(/not taken from "sigma".*--error-column/);
    expect(stderr).toMatch(/not "uGal" under "g_z".*"g_z" is taken to be in mGal/s);
    expect(beforeRunning(`${command} --variable g_z --error-column sigma`)).not.toMatch(/--error-column/);
    expectFailure(plumbline(`${command} --variable gx --quiet`), /another component/);
  });
});

describe("a survey's heights", () => {
  it("bring a warning where the air under them would be rock", () => {
    writeSurvey("easting,northing,line,g_z");
    expect(beforeRunning(`${VOXELS} --height 80`)).toMatch(/rock right up to the stations.*--topography/);
    expect(beforeRunning(`${VOXELS} --height 80 --topography 0`)).not.toMatch(/rock right up/);
  });

  it("make a gap of a grid's node that lacks one", () => {
    const node = (i, j) => `${21 + i / 100} ${1 + j / 100} ${1 + i + j} ${i + j > 0 ? 900 : "NaN"}`;
    const nodes = STEPS.flatMap((j) => STEPS.map((i) => node(i, j)));
    write("nodes.gdf", ["gridstep 0.01", "longitude latitude g_z h_over_geoid", "end_of_head", ...nodes]);
    const { stderr } = plumbline("invert nodes.gdf --variable g_z --bounds 0/1 -o nodes.den --passes 1 --backend cpu");
    expect(stderr).toMatch(/no height at 1 of its nodes.*g_z at 15 stations/s);
    expect(beforeRunning("invert-level-set nodes.gdf --variable g_z --density 500")).toMatch(/no height at 1 of/);
  });
});

describe("satellite observations", () => {
  const SATELLITE = "invert-satellite orbit.csv";
  const writeOrbit = (...head) => write("orbit.csv", [...head, "10,20,255000,0.3", "11,22,255000,0.4"]);

  it.each(["g_zz_mE", "Trr_mE --functional g_zz"])("keep their unit under --variable %s", (words) => {
    writeOrbit(`lon,lat,height,${words.split(" ")[0]}`);
    expect(beforeRunning(`${SATELLITE} --variable ${words}`)).toMatch(/multiplied by 0.001, to give E/);
  });

  it("bring a warning for a row of units, unless the label repeats it", () => {
    writeOrbit("lon,lat,height,g_zz", "deg,deg,m,mE");
    expect(beforeRunning(SATELLITE)).toMatch(/not "mE" under "g_zz".*"g_zz" is taken to be in E/s);
    writeOrbit("lon,lat,height,g_zz [mE]", "deg,deg,m,mE");
    expect(beforeRunning(SATELLITE)).not.toMatch(/row of units|taken to be/);
  });

  it.each(["-o orbit.csv", "-o out.csv --checkpoint out.csv"])("are not run with %s", (words) => {
    expectFailure(plumbline(`${SATELLITE} ${words}`), /named for two files/);
  });
});

describe("a level set's output", () => {
  it("replaces neither a mesh of the user's nor the checkpoint", () => {
    write("site.msh", ["1 1 1", "0 0 0", 10, 10, 10]);
    const before = read("site.msh");
    expectFailure(plumbline(`${LEVEL_SET} --density 500 -o site.den --quiet`), /would replace site.msh/);
    expect(read("site.msh")).toBe(before);
    expectFailure(plumbline(`${LEVEL_SET} --density 500 -o a.obj --checkpoint a.obj`), /named for two files/);
  });

  it("gives the verdict where the surface has vanished", () => {
    expectFailure(plumbline(`${LEVEL_SET} --density -500 -o none.obj --quiet`), /Not converged.*vanished.*none\.obj/);
  });
});
