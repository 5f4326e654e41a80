/** A host's calls into the module, and its recovery from one that was cut off. */
import { hostError } from "../failure/stop";
import { KIND_FUNCTION, WORD_SIZE } from "../layout";
import { restoreRoots, rootDepth } from "../memory/roots";
import { emptyScratch } from "../memory/scratch";
import { endStringScan } from "../primitives/scan";
import { abandonPrinting } from "../print/trail";
import { resetOutput } from "../system/output";
import { bufferLength } from "./buffer";
import { hostArity, objectHeldBy } from "./inspect";

/** The closure to call with the buffer's values. */
export function hostCallee(handle: u32): usize {
  const closure = objectHeldBy(handle, KIND_FUNCTION);
  if (hostArity(handle) !== bufferLength()) hostError("called a function with the wrong number of arguments");
  return closure;
}

export function hostDepth(): u32 {
  return <u32>rootDepth();
}

/** Makes the instance fit for use again, after a call that was entered at this depth has been cut off. */
export function hostRecover(depth: u32): void {
  if (depth > hostDepth() || depth % WORD_SIZE !== 0) hostError("recovered to a depth that there was not");
  restoreRoots(depth);
  abandonPrinting();
  emptyScratch();
  endStringScan();
  resetOutput();
}

/** Guards an export, which needs the top level to have run, or a start, which needs it not to have. */
export function failOrder(): void {
  hostError("must start the module once, and let that finish before it calls an export");
}

/** The module has no code to call a function of an arity that its program never mentions. That is the host's own. */
export function failCall(): void {
  hostError("must call its own function itself");
}
