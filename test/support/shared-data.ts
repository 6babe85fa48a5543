import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe } from "vitest";

const FOLDER = resolve(process.env.PLUMBLINE_TEST_DATA ?? "../shared/data");

export const sharedFile = (name) => join(FOLDER, name);

/** A suite that reads the public data files. Without them it is skipped aloud, and in CI it fails. */
export function describeWithData(title, suite) {
  if (existsSync(FOLDER)) return describe(title, suite);
  if (process.env.CI) throw new Error(`"${title}" needs the test data in ${FOLDER}, and may not be skipped in CI.`);
  process.stderr.write(`SKIPPED "${title}": no test data in ${FOLDER} (set PLUMBLINE_TEST_DATA).\n`);
  return describe.skip(title, () => {});
}
