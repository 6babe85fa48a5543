// Runs the tests on the build in dist/, with Chromium, GMT and GDAL at hand: node scripts/test.mjs [VITEST ARGUMENTS…]
import { spawnSync } from "node:child_process";
import { ensureChromium } from "./setup/chromium.mjs";
import { installGisTools } from "./setup/gis-tools.mjs";

installGisTools();

const { status } = spawnSync(process.execPath, ["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)], {
  stdio: "inherit",
  env: { ...process.env, PLUMBLINE_CHROMIUM: ensureChromium() },
});
process.exit(status ?? 1);
