"""Calls library.gtlc from Python, with the wasmtime package: host.py library.wasm"""
import struct
import sys
import tempfile

from wasmtime import ExitTrap, FuncType, Linker, Module, Store, ValType, WasiConfig

I32, I64 = ValType.i32(), ValType.i64()
EXIT_BLAME = 3

errors = tempfile.NamedTemporaryFile()
wasi = WasiConfig()
wasi.inherit_stdout()
wasi.stderr_file = errors.name
store = Store()
store.set_wasi(wasi)

functions = {}


def call(name, *args):
    return exports[name](store, *args)


def words(address, count):
    return struct.unpack(f"<{count}I", exports["memory"].read(store, address, address + 4 * count))


def make_string(text):
    exports["memory"].write(store, text.encode("utf-32-le"), call("onecast_buffer", len(text)))
    return call("onecast_string")


def take_string(handle):
    length = call("onecast_length", handle)
    text = "".join(map(chr, words(call("onecast_text", handle), length)))
    call("onecast_release", handle)
    return text


def take_int(handle):
    value = call("onecast_to_int", handle)
    call("onecast_release", handle)
    return value


def make_function(arity, function):
    """The function takes handles and returns one."""
    handle = call("onecast_function", arity)
    functions[call("onecast_function_id", handle)] = function
    return handle


def call_back(function_id, address, count):
    return functions[function_id](*words(address, count))


linker = Linker(store.engine)
linker.define_wasi()
linker.define_func("host", "log", FuncType([I64], []), lambda n: print("log:", n))
linker.define_func("onecast", "call", FuncType([I32] * 3, [I32]), call_back)
exports = linker.instantiate(store, Module.from_file(store.engine, sys.argv[1])).exports(store)
call("_initialize")

print(call("add", 40, 2))
print(take_string(call("greet", make_string("λS"))))
print(call("twice", make_function(1, lambda n: call("onecast_int", take_int(n) * 3)), 5))

try:
    call("twice", make_function(1, lambda n: make_string(str(take_int(n)))), 5)
except ExitTrap as stop:
    if stop.code != EXIT_BLAME:
        raise
    print("caught:", errors.readline().decode().strip())
    call("onecast_recover", 0)

print(bool(call("is-even", 10_000_000)))
