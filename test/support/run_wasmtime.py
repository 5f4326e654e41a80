"""Runs a WASI command in wasmtime, with its default stack: run_wasmtime.py FILE.wasm"""
import sys

import wasmtime

wasi = wasmtime.WasiConfig()
for inherit in (wasi.inherit_stdin, wasi.inherit_stdout, wasi.inherit_stderr):
    inherit()
store = wasmtime.Store()
store.set_wasi(wasi)
linker = wasmtime.Linker(store.engine)
linker.define_wasi()
module = wasmtime.Module.from_file(store.engine, sys.argv[1])
try:
    linker.instantiate(store, module).exports(store)["_start"](store)
except wasmtime.ExitTrap as stop:
    sys.exit(stop.code)
