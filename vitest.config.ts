import { defineConfig } from "vitest/config";
import { enginePlugins } from "./scripts/build/plugins.ts";

export default defineConfig({
  plugins: enginePlugins(),
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/software-gpu.ts",
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
