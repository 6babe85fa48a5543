import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { BALL, problemOf, sphereMasses, topFace, vectorRows } from "../support/level-sets.ts";

const folder = scratchFolder();
const plumbline = commandIn(folder);
const write = (name, header, rows) => writeFileSync(join(folder, name), `${[header, ...rows].join("\n")}\n`);
const INVERT = "invert-level-set vectors.csv --density 500 --divisions 14";
const VOLUME = (4 / 3) * Math.PI * BALL[0].radius ** 3;
write("vectors.csv", "easting,northing,upward,g_e,g_n,g_z,error", vectorRows());

function expectBall(result) {
  const [body, ...others] = csvRows(result);
  expect(others).toEqual([]);
  expect(Math.abs(body.volume_m3 / VOLUME - 1)).toBeLessThan(0.06);
  expect(body.excess_mass_kg).toBe(500 * body.volume_m3);
  const offsets = [body.easting, body.northing, body.upward].map((at, axis) => at - BALL[0].centre[axis]);
  expect(Math.hypot(...offsets)).toBeLessThan(35);
}

describe("plumbline invert-level-set", () => {
  it.each([
    ["ball.obj", "--shape ball.obj --density 500"],
    ["ball.den", "--mesh ball.msh --values ball.den"],
  ])("writes %s, whose field fits the data", (name, source) => {
    const result = plumbline(`${INVERT} -o ${name}`);
    expectBall(result);
    expect(result.stderr).toMatch(/\nConverged\. .*\n$/);
    const forward = plumbline(
      `forward ${source} --field g_z --points vectors.csv --columns easting,northing,upward,a,b,observed,error`,
    );
    const squares = csvRows(forward).map(({ g_z, observed, error }) => ((g_z - observed) / error) ** 2);
    // Three standard deviations of χ² for 96 values.
    expect(squares.reduce((sum, square) => sum + square) / squares.length).toBeLessThan(1.43);
    if (name.endsWith("obj")) expect(forward.stderr).not.toMatch(/warning/);
  });

  it("continues g_z in µGal from the top, and says what such data give", () => {
    const { stations, observed } = problemOf(sphereMasses(BALL, 500), topFace(), {
      components: ["g_z"],
      floor: 0.01,
      seed: 0.4,
    });
    write(
      "top.csv",
      "x,y,z,gravity_ugal",
      stations.x.map((x, i) => [x, stations.y[i], stations.z[i], 1000 * observed[i]]),
    );
    const result = plumbline(
      "invert-level-set top.csv --density 500 --box 0/1000/0/1000/0/1000 --divisions 14 --error-floor 0.0065 --continue",
    );
    expectBall(result);
    expect(result.stdout).toMatch(/# caution: .*poor shape\n# continued: \d+ singular values/);
  });

  it("goes on from a checkpoint under a higher limit", () => {
    const first = plumbline(`${INVERT} --max-iterations 20 --checkpoint run.state --quiet`);
    expect([first.status, first.stderr]).toEqual([
      0,
      expect.stringMatching(/^Not converged\. The limit of 20 iterations/),
    ]);
    const second = plumbline(`${INVERT} --checkpoint run.state`);
    expect(second.stderr).toMatch(/Resuming.*\nround 2: [\s\S]*\nConverged/);
    expectBall(second);
  });

  it("refuses stations in the box, an upward component and an unknown kind of output", () => {
    expectFailure(
      plumbline(`${INVERT} --box 0/1000/0/1000/0/1200 -o none.obj --quiet`),
      /box holds 16 of the 96 stations/,
    );
    expect(existsSync(join(folder, "none.obj"))).toBe(false);
    write(
      "up.csv",
      "easting,northing,upward,g_u",
      vectorRows().map((row) => row.slice(0, 4)),
    );
    expectFailure(plumbline("invert-level-set up.csv --density 500 --quiet"), /"g_u" points up/);
    expectFailure(plumbline(`${INVERT} -o ball.stl`), /must end in \.obj, \.den or \.mod/);
  });
});
