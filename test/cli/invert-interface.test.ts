import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { randomLcg, randomNormal } from "d3";
import { describe, expect, it } from "vitest";
import { mapNodes } from "../../src/project/geography.ts";
import { closedFormLayers } from "../support/closed-form-prism.ts";
import { commandIn, csvRows, expectFailure, scratchFolder } from "../support/command.ts";
import { minus, rms } from "../support/measures.ts";
import { gridFile } from "../support/studies.ts";

const folder = scratchFolder();
const plumbline = commandIn(folder);
const write = (name, lines) => writeFileSync(join(folder, name), `${lines.join("\n")}\n`);

const CELLS = { west: 500, south: 500, stepX: 1000, stepY: 1000, columns: 16, rows: 12 };
const floorAt = (x, y) => -400 - 1200 * Math.exp(-(((x - 7000) / 3500) ** 2) - ((y - 6000) / 3000) ** 2);
const stack = { cells: CELLS, layers: [{ top: 0, bottom: mapNodes(CELLS, floorAt), density: -400 }] };
const noise = randomNormal.source(randomLcg(0.3))(0, 0.05);
const gravityAt = (x, y) => closedFormLayers(stack, "g_z", [x, y, 10]) + noise();
const [xs, ys] = [mapNodes(CELLS, (x) => x), mapNodes(CELLS, (_, y) => y)];
const stations = Array.from(xs, (x, i) => [x + 130, ys[i] - 90, 10, 1000 * (gravityAt(x + 130, ys[i] - 90) + 7), 50]);
write("stations.csv", ["easting,northing,upward,gravity_ugal,error_ugal", ...stations]);
write("wells.csv", ["well,easting,northing,depth_km", `A,3500,6500,${-floorAt(3500, 6500) / 1000}`]);
write("grid.asc", [await gridFile("", { ...CELLS, step: 1000 }, gravityAt).text()]);

const LAYER = "--top 0 --bottom -100 --density -400 --no-continue-edges";
const floorError = (rows) =>
  rms(
    minus(
      rows.map(({ bottom }) => bottom),
      rows.map(({ easting, northing }) => floorAt(easting, northing)),
    ),
  );

describe("plumbline invert-interface", () => {
  it("fits stations in µGal through a well in km, and writes the surface and the residuals", () => {
    const cells = "--region 0/16000/0/12000 --cell-size 1km";
    const result = plumbline(
      `invert-interface stations.csv ${LAYER} ${cells} --control wells.csv --predicted fit.csv --timing`,
    );
    const rows = csvRows(result);
    expect(floorError(rows)).toBeLessThan(0.03 * 1600);
    expect(rows.find(({ easting, northing }) => easting === 3500 && northing === 6500).bottom).toBeCloseTo(
      floorAt(3500, 6500),
      6,
    );
    expect(result.stderr).toMatch(
      /depth below sea level, in km.*\nConverged\. The data are fitted[^\n]*\n\{"read"[^\n]*\n$/s,
    );
    expect(result.stderr.match(/"read"/g)).toHaveLength(1);
    const fitted = csvRows({ status: 0, stdout: readFileSync(join(folder, "fit.csv"), "utf8") });
    expect(rms(fitted.map(({ residual }) => residual))).toBeCloseTo(0.05, 2);
  });

  it("fits a grid on its own nodes, in a file that `forward` takes as the layer's bottom", () => {
    const fit = `invert-interface grid.asc --height 10 ${LAYER} --offset 0 --error-floor 0.05 --checkpoint run.bin`;
    expect(plumbline(`${fit} -o floor.nc`).stderr).toMatch(/Converged/);
    const again = plumbline(fit);
    expect(again.stderr).toMatch(/Resuming/);
    expect([csvRows(again).length, floorError(csvRows(again)) < 0.03 * 1600]).toEqual([16 * 12, true]);
    const field = csvRows(
      plumbline("forward --top 0 --bottom floor.nc --density -400 --field g_z --points stations.csv"),
    );
    expect(rms(field.map(({ g_z }, i) => stations[i][3] / 1000 - 7 - g_z))).toBeLessThan(0.08);
  });

  it("writes nothing under --require-convergence where a limit keeps the data from being fitted", () => {
    const words = `invert-interface grid.asc --height 10 ${LAYER} --offset 0 --lowest -500 --require-convergence --quiet -o no.nc`;
    expectFailure(plumbline(words), /Not converged.*Limits/);
    expect(existsSync(join(folder, "no.nc"))).toBe(false);
  });

  it.each([
    ["--top 0 --bottom 500 --density -400", /--bottom 500 lies above --top 0/],
    [`${LAYER} --lowest -100 --highest -3km`, /must lie under the highest/],
    [`${LAYER} --error-floor 0`, /errors above 0/],
    [`${LAYER} -o stations.csv`, /named for two files/],
  ])("refuses %s", (words, message) => {
    expectFailure(plumbline(`invert-interface stations.csv ${words} --quiet`), message);
  });
});
