import { openAsBlob, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { kaulaModel, writeKaulaFile } from "../../scripts/kaula.ts";
import { readModel } from "../../src/formats/read-model.ts";
import { commandIn, scratchFolder } from "../support/command.ts";

const folder = scratchFolder();
const path = join(folder, "kaula.gfc");

describe("a file the size of EGM2008", () => {
  beforeAll(() => writeKaulaFile(path, 2190));

  it("loads in under 400 MB", () => {
    expect(statSync(path).size).toBeGreaterThan(250e6);
    const reportPeak = "process.on('exit', () => console.error(process.resourceUsage().maxRSS))";
    const env = { ...process.env, NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(reportPeak)}` };
    const { stdout, stderr } = commandIn(folder)("info kaula.gfc --json", { env });
    expect(JSON.parse(stdout)).toMatchObject({ maxDegree: 2190, warnings: [] });
    const peakBytes = 1024 * Number(stderr);
    expect(peakBytes).toBeGreaterThan(38e6);
    expect(peakBytes).toBeLessThan(400e6);
  });

  it("gives every coefficient to the 15 digits written", async () => {
    const { model } = await readModel(await openAsBlob(path));
    const written = kaulaModel(2190);
    for (const part of ["c", "s"]) {
      const isOff = (value, index) => !(Math.abs(model[part][index] - value) <= 5.2e-15 * Math.abs(value));
      expect(written[part].findIndex(isOff)).toBe(-1);
    }
  });
});
