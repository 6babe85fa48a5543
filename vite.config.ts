import { defineConfig } from "vite";
import { enginePlugins } from "./scripts/build/plugins.ts";

const rolldownOptions = {
  // Vite would turn top-level `const` into `var`, which V8 cannot fold into hot loops.
  output: { topLevelVar: false },
  checks: { bundlerTimings: false },
};

/** The app. scripts/build/main.ts derives the library and the command line from it. */
export default defineConfig({
  base: "./",
  plugins: enginePlugins(),
  worker: { format: "es", plugins: enginePlugins, rolldownOptions },
  // three alone is above the default size at which Vite warns.
  build: { outDir: "dist/app", target: "es2023", rolldownOptions, chunkSizeWarningLimit: 1500 },
});
