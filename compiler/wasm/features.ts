import binaryen from "binaryen";

const { Features } = binaryen;

/** The Wasm proposals that built modules use. All are on by default in Node 20 and in wasmtime. */
export const FEATURES =
  Features.MutableGlobals |
  Features.NontrappingFPToInt |
  Features.SignExt |
  Features.BulkMemory |
  Features.BulkMemoryOpt |
  Features.TailCall;

export function readModule(bytes: Uint8Array): binaryen.Module {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(FEATURES);
  return module;
}
