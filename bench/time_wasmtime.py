"""Reads a batch of jobs as JSON, runs them, and prints what each run printed. See hosts.ts."""
import json
import sys
import time
from pathlib import Path

import wasmtime

config = wasmtime.Config()
config.max_wasm_stack = 1 << 21
engine = wasmtime.Engine(config)


def abort(*_):
    raise RuntimeError("the AssemblyScript program aborted")


linker = wasmtime.Linker(engine)
linker.define_wasi()
linker.define_func("env", "abort", wasmtime.FuncType([wasmtime.ValType.i32()] * 4, []), abort)


def sample(module, job):
    store = wasmtime.Store(engine)
    if job["kind"] == "export":
        main = linker.instantiate(store, module).exports(store)["main"]
        start = time.perf_counter()
        out = main(store, job["size"])
        return {"out": str(out), "err": f"time (sec): {time.perf_counter() - start:.6f}"}
    stdin, stdout, stderr = (Path(f"{job['file']}.{name}") for name in ("in", "out", "err"))
    stdin.write_text(f"{job['size']}\n")
    wasi = wasmtime.WasiConfig()
    wasi.stdin_file, wasi.stdout_file, wasi.stderr_file = str(stdin), str(stdout), str(stderr)
    store.set_wasi(wasi)
    linker.instantiate(store, module).exports(store)["_start"](store)
    return {"out": stdout.read_text(), "err": stderr.read_text()}


jobs = json.load(sys.stdin)
modules = [wasmtime.Module.from_file(engine, job["file"]) for job in jobs]
samples = [[] for _ in jobs]
for turn in range(max(job["rounds"] for job in jobs)):
    for job, module, taken in zip(jobs, modules, samples):
        if turn < job["rounds"]:
            taken.append(sample(module, job))
json.dump(samples, sys.stdout)
