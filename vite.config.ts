import { defineConfig } from "vite";
import { enginePlugins } from "./scripts/build/plugins.ts";

// Vite would turn top-level `const` into `var`, which V8 cannot fold into hot loops.
const rolldownOptions = { output: { topLevelVar: false } };

/** The app. scripts/build/main.ts derives the library and the command line from it. */
export default defineConfig({
  base: "./",
  plugins: enginePlugins(),
  worker: { format: "es", plugins: enginePlugins, rolldownOptions },
  // three alone is above the default size at which Vite warns.
  build: { outDir: "dist/app", target: "es2023", rolldownOptions, chunkSizeWarningLimit: 1500 },
});
