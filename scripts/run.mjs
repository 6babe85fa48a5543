// Bundles a TypeScript script with the engines' plugins and runs it: node scripts/run.mjs SCRIPT [ARGUMENTS…]
import { spawnSync } from "node:child_process";
import { ensureDependencies } from "./setup/dependencies.mjs";

ensureDependencies();
const { build } = await import("vite");

const [entry, ...scriptArguments] = process.argv.slice(2);
const outDir = `node_modules/.cache/plumbline/${entry.replace(/\W+/g, "-")}`;
await build({
  logLevel: "warn",
  publicDir: false,
  build: { ssr: entry, outDir, rolldownOptions: { output: { entryFileNames: "main.mjs" } } },
});
const { status } = spawnSync(process.execPath, [`${outDir}/main.mjs`, ...scriptArguments], { stdio: "inherit" });
process.exit(status ?? 1);
