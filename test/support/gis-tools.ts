import { execFileSync } from "node:child_process";
import { describe } from "vitest";
import { missingGisTools } from "../../scripts/setup/gis-tools.mjs";

/** A suite that runs GMT and GDAL. Without them it is skipped aloud, and in CI it fails. */
export function describeWithGisTools(title, suite) {
  const missing = missingGisTools().join(" and ");
  if (!missing) return describe(title, suite);
  if (process.env.CI) throw new Error(`"${title}" needs ${missing}, and may not be skipped in CI.`);
  process.stderr.write(`SKIPPED "${title}": install ${missing}.\n`);
  return describe.skip(title, () => {});
}

/** Runs a line of blank-separated words in `cwd`, and gives what it prints. */
export function toolsIn(cwd) {
  const env = { ...process.env, GMT_USERDIR: cwd, GDAL_PAM_ENABLED: "NO" };
  return (line) => {
    const [command, ...words] = line.split(" ");
    return execFileSync(command, words, { cwd, env, encoding: "utf8", stdio: "pipe" });
  };
}

/** Lines of x, y and a value. */
export const xyzRows = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/).map(Number));
