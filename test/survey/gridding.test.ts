import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomLcg } from "d3";
import { describe, expect, it } from "vitest";
import { planGridding, suggestGrid } from "../../src/survey/gridding.ts";
import { scratchFolder } from "../support/command.ts";
import { describeWithGisTools, toolsIn, xyzRows } from "../support/gis-tools.ts";
import { minus, peak, rms } from "../support/measures.ts";
import { errorWherePresent, pointMass, sample, stationsOf, stepper, surveyAt } from "./surveys.ts";

const apply = stepper(() => undefined);
const field = pointMass([300, -200, -1500], 1e12);
const plane = (x, y) => 3 + 0.002 * x - 0.001 * y;

function scatter(count) {
  const random = randomLcg(1);
  return Array.from({ length: count }, () => [8000 * random() - 4000, 8000 * random() - 4000]);
}

/** 400 m apart, with a reading every 10 m. */
const LINES = Array.from({ length: 21 * 801 }, (_, i) => {
  const x = 10 * (i % 801) - 4000;
  return [x, 400 * Math.floor(i / 801) - 4000 + 15 * Math.sin(x / 300)];
});

describe("gridding by a spline in tension", () => {
  it.each([
    ["scattered stations", scatter(2000)],
    ["flight lines", LINES],
  ])("finds a point mass's field between %s", async (_, places) => {
    const { survey } = await apply(surveyAt(places, field), "grid", { tension: 0 });
    expect(survey.nodes.stepX).toBe(100);
    const inner = sample(survey.stations, (x, y) => Math.max(Math.abs(x), Math.abs(y)) < 3700);
    expect(survey.values.filter((_, node) => inner[node]).some(Number.isNaN)).toBe(false);
    expect(errorWherePresent(survey.values, sample(survey.stations, field))).toBeLessThan(0.005);
  });

  it.each([0, 0.9])("keeps a plane exactly, and the heights, at tension %f", async (tension) => {
    const places = scatter(300).map(([x, y]) => [x, y, 500 + 0.01 * x]);
    const { survey } = await apply(surveyAt(places, plane), "grid", { tension });
    expect(errorWherePresent(survey.values, sample(survey.stations, plane))).toBeLessThan(1e-9);
    const middle = Math.floor(survey.nodes.rows / 2) * survey.nodes.columns + 10;
    expect(survey.stations.z[middle]).toBeCloseTo(500 + 0.01 * survey.stations.x[middle], 6);
  });

  it("overshoots a step less with tension", async () => {
    const step = surveyAt(scatter(200), (x) => (x > 0 ? 1 : -1));
    const [loose, taut] = await Promise.all(
      [0, 0.9].map((tension) => apply(step, "grid", { tension, maxDistance: 1e4 })),
    );
    expect(peak(taut.survey.values) - 1).toBeLessThan((peak(loose.survey.values) - 1) / 2);
  });

  it("leaves gaps just where no station with a value is within reach", async () => {
    const input = surveyAt(scatter(150), (x, y) => (x > 0 && y > 0 ? Number.NaN : field(x, y, 0)));
    const { survey } = await apply(input, "grid", { spacing: 125, maxDistance: 600 });
    const present = scatter(150).filter((_, i) => !Number.isNaN(input.values[i]));
    const distances = sample(survey.stations, (x, y) => Math.min(...present.map(([u, v]) => Math.hypot(u - x, v - y))));
    // A block's mean stands in for its stations.
    const wrong = distances.filter(
      (far, node) => Math.abs(far - 600) > 60 && far > 600 !== Number.isNaN(survey.values[node]),
    );
    expect([wrong.length, survey.values.some(Number.isNaN)]).toEqual([0, true]);
  });

  it("averages repeated readings, and copes with a single profile or a constant", async () => {
    const places = Array.from({ length: 82 }, (_, i) => [100 * (i >> 1), 50 * (i >> 1), i & 1]);
    for (const slope of [0.01, 0]) {
      const input = surveyAt(places, (x, _, z) => Math.sin(slope * x * 0.1) + 2 * z - 1);
      const { survey } = await apply(input, "grid", { spacing: 50, tension: 0, maxDistance: 1 });
      const expected = sample(survey.stations, (x) => 1 + Math.sin(slope * x * 0.1));
      expect(
        errorWherePresent(
          survey.values.map((value) => 1 + value),
          expected,
        ),
      ).toBeLessThan(1e-3);
    }
  });

  it("refuses too many nodes and too few stations, with a way out", async () => {
    await expect(apply(surveyAt(scatter(99), field), "grid", { spacing: 0.1 })).rejects.toThrow(
      /limit is 4 million. Use a larger one, such as \d+ m/,
    );
    await expect(apply(surveyAt([[5, 5]], field), "grid")).rejects.toThrow(/a surface needs 3/);
  });
});

describe("quick gridding", () => {
  it("can end at the stations' hull, but not for a single profile", () => {
    const nodes = { west: -4.5, south: -4.5, stepX: 1, stepY: 1, columns: 30, rows: 30 };
    const gridded = (x, y) => planGridding({ x, y }, nodes, 8, true)([1, 2, 3]);
    const at = (grid, x, y) => grid[(y + 4.5) * 30 + x + 4.5];
    const triangle = gridded([0, 20, 0], [0, 0, 20]);
    expect(at(triangle, 4.5, 4.5)).toBeCloseTo(1 + (3 * 4.5) / 20, 12);
    expect([at(triangle, 5.5, 19.5), at(triangle, -3.5, 0.5)]).toEqual([Number.NaN, Number.NaN]);
    expect(at(gridded([0, 10, 20], [0, 1, 0]), 10.5, 5.5)).toBe(2);
  });

  it("is exact for a plane among the stations, and reuses its weights for values with gaps", () => {
    const { stations, values } = surveyAt(LINES, plane);
    const { nodes, maxDistance } = suggestGrid(stations);
    const toGrid = planGridding(stations, nodes, maxDistance);
    const inner = (grid) =>
      grid.map((value, node) => (Math.max(Math.abs(at.x[node]), Math.abs(at.y[node])) < 3900 ? value : Number.NaN));
    const at = stationsOf(nodes);
    expect(errorWherePresent(inner(toGrid(values)), sample(at, plane))).toBeLessThan(1e-12);
    const halved = toGrid(values.map((_, i) => (stations.x[i] > 0 ? Number.NaN : 7)));
    expect(halved.filter((_, node) => at.x[node] < -100).every((value) => Math.abs(value - 7) < 1e-9)).toBe(true);
    expect(halved.filter((_, node) => at.x[node] > 200).every(Number.isNaN)).toBe(true);
  });
});

describeWithGisTools("gridding against gmt surface", () => {
  const folder = scratchFolder();
  const tool = toolsIn(folder);

  it.each([0, 0.25])("gives its surface at tension %f, and is as close to the true field", async (tension) => {
    const input = surveyAt(scatter(600), field);
    const { survey } = await apply(input, "grid", { spacing: 100, tension, maxDistance: 1e4 });
    writeFileSync(
      join(folder, "in.xyz"),
      scatter(600)
        .map((place, i) => `${place.join(" ")} ${input.values[i]}\n`)
        .join(""),
    );
    const region = "-R-4000/4000/-4000/4000 -I100";
    writeFileSync(join(folder, "means.xyz"), tool(`gmt blockmean in.xyz ${region}`));
    tool(`gmt surface means.xyz ${region} -T${tension} -C1e-7 -N5000 -Gout.nc`);
    const peer = xyzRows(tool("gmt grd2xyz out.nc -ZBLa")).flat();
    const truth = sample(survey.stations, field);
    expect(rms(minus(survey.values, peer))).toBeLessThan(0.002 * peak(truth));
    expect(rms(minus(survey.values, truth))).toBeLessThan(1.1 * rms(minus(peer, truth)));
  });
});
