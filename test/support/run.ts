/** Ways to run a program in another process. Each gives { out, err, exit }. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { PYTHON } from "./wasmtime-setup.js";

export const CLI = path.resolve("dist/compiler/cli/main.js");

export function spawn(command, args, options = {}) {
  const { stdout, stderr, status } = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
  return { out: stdout, err: stderr, exit: status };
}

export function cli(args, options = {}) {
  return spawn(process.execPath, [CLI, ...args], options);
}

/** A folder with these files, removed when the test ends. */
export function scratch(files = {}) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "onecast-"));
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), content);
  return folder;
}

export function runInWasmtime(wasm, input, stdout = "pipe") {
  const file = path.join(scratch({ "test.wasm": wasm }), "test.wasm");
  return spawn(PYTHON, ["test/support/run_wasmtime.py", file], { input, stdio: ["pipe", stdout, "pipe"] });
}
