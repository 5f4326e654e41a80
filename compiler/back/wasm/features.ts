import binaryen from "binaryen";

const { Features } = binaryen;

/** The Wasm proposals that built modules use, by the names that tools know. All are on by default in Node 20 and in wasmtime. */
const PROPOSALS = {
  "mutable-globals": Features.MutableGlobals,
  "nontrapping-fptoint": Features.NontrappingFPToInt,
  "sign-ext": Features.SignExt,
  "bulk-memory": Features.BulkMemory,
  "bulk-memory-opt": Features.BulkMemoryOpt,
  "tail-call": Features.TailCall,
};

export const FEATURES = Object.values(PROPOSALS).reduce((all, each) => all | each);

/** The custom section from which tools such as `wasm-opt` learn which proposals to accept. */
export const FEATURES_SECTION = "target_features";

/** That section's content: a count, and for each proposal a `+`, the length of its name, and the name. */
export function featureList(): Uint8Array {
  const entries = Object.keys(PROPOSALS).map((name) => `+${String.fromCharCode(name.length)}${name}`);
  return Uint8Array.of(entries.length, ...new TextEncoder().encode(entries.join("")));
}

export function readModule(bytes: Uint8Array): binaryen.Module {
  const module = binaryen.readBinary(bytes);
  module.setFeatures(FEATURES);
  return module;
}
