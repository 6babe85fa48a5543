import { defineConfig } from "vite";
import { enginePlugins } from "./scripts/build/plugins.ts";

export default defineConfig({
  base: "./",
  plugins: enginePlugins(),
  worker: { format: "es", plugins: enginePlugins },
  build: { outDir: "dist/app", target: "es2023" },
});
