import path from "node:path";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/wasmtime-setup.ts",
    env: { ONECAST_CACHE: path.resolve("build/test-cache") },
    reporters: "dot",
    testTimeout: 120_000,
    // Loading and warming up Binaryen costs more than most test files do, so they share it.
    isolate: false,
    maxWorkers: 2,
  },
});
