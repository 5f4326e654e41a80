/** Ways to run a program from a test. Each gives { out, err, exit }. */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { runCommand } from "../../compiler/host/command.js";
import { DEFAULT_OPTIONS } from "../../compiler/options.js";
import { toWasm } from "../../compiler/pipeline.js";
import { CompileError } from "../../compiler/report/diagnostic.js";
import { Source } from "../../compiler/report/source.js";
import { PYTHON } from "./wasmtime-setup.js";

export const CLI = path.resolve("dist/compiler/cli/main.js");

export function compile(text, options = {}) {
  return toWasm(new Source("test.gtlc", text), { ...DEFAULT_OPTIONS, ...options });
}

/** Streams over memory. `chunk` is the most that one read gives. */
export function memoryStreams(input = "", chunk = Number.POSITIVE_INFINITY) {
  let rest = Buffer.from(input);
  const written = { stdout: [], stderr: [] };
  return {
    read(buffer) {
      const count = rest.copy(buffer, 0, 0, Math.min(chunk, rest.length));
      rest = rest.subarray(count);
      return count;
    },
    write: (stream, bytes) => written[stream].push(Buffer.from(bytes)),
    text: () => ({ out: Buffer.concat(written.stdout).toString(), err: Buffer.concat(written.stderr).toString() }),
  };
}

export function runWasm(wasm, input, chunk) {
  const streams = memoryStreams(input, chunk);
  const { exitCode, statistics } = runCommand(new WebAssembly.Module(wasm), streams);
  return { ...streams.text(), exit: exitCode, statistics };
}

/** Gives what the command line would for a program that is rejected. */
export async function orRejection(action) {
  try {
    return await action();
  } catch (error) {
    if (error instanceof CompileError) return { out: "", err: `${error.message}\n`, exit: 1 };
    throw error;
  }
}

export function run(text, { input = "", ...options } = {}) {
  return orRejection(async () => runWasm(await compile(text, options), input));
}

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

export function runInWasmtime(wasm, input) {
  const file = path.join(scratch({ "test.wasm": wasm }), "test.wasm");
  return spawn(PYTHON, ["test/support/run_wasmtime.py", file], { input });
}
