/** Puts the `wasmtime` package from PyPI in a virtual environment of the project's own. */
import { execFileSync, spawnSync } from "node:child_process";
import path from "node:path";

export const PYTHON = path.resolve(".venv", process.platform === "win32" ? "Scripts/python.exe" : "bin/python");

export function setup() {
  if (spawnSync(PYTHON, ["-c", "import wasmtime"]).status === 0) return;
  execFileSync("python3", ["-m", "venv", "--clear", ".venv"], { stdio: "inherit" });
  execFileSync(PYTHON, ["-m", "pip", "install", "--quiet", "wasmtime==49.0.0"], { stdio: "inherit" });
}
