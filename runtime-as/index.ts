/** All that compiled code can call or touch. The linker drops what a program does not reach. */
import { measureMemory, recordUsage, resetHeap } from "./memory/heap";
import { rootBase, rootCapacity, startRoots } from "./memory/roots";
import { finishOutput } from "./system/output";

export { apply, coerce, injectBigInt, projectBigInt } from "./casts/apply";
export { blame, failProjection } from "./casts/blame";
export { collectInProxy } from "./casts/proxies";
export { fieldThrough, readThrough, vectorLength, writeThrough } from "./casts/references";
export { compose } from "./coercions/compose";
export { keepCheckedCopies } from "./collector/checked";
export { collect, collectAndAllocate } from "./collector/collect";
export { heldBy, newHandle, takeHandle } from "./collector/handles";
export { isHostFunctionLive } from "./collector/host-functions";
export { refute } from "./extensions/contracts/enforce";
export { castArguments, resultCoercion } from "./extensions/extended/arguments";
export { giveKey, withKeys } from "./extensions/extended/substitute";
export { become } from "./extensions/monotonic/cells";
export { enterGeneralised } from "./extensions/polymorphism/instances";
export { keyLike, newKey } from "./extensions/polymorphism/seals";
export {
  calleeHistory,
  closeResult,
  enterFunction,
  link,
  openFromHost,
  oweCast,
  recordCast,
  resultHistory,
  suspect,
} from "./extensions/transient/history";
export { historyOf } from "./extensions/transient/weak";
export {
  failChar,
  failDivision,
  failIndex,
  failLength,
  failPosition,
  failRange,
  failUndefined,
} from "./failure/errors";
export { give, hostBuffer, hostCopy, hostRelease, takeArgument } from "./host/buffer";
export { failCall, failOrder, hostCallee, hostDepth, hostRecover } from "./host/calls";
export { hostConstruct } from "./host/constructors";
export {
  hostArity,
  hostFunctionId,
  hostGet,
  hostKind,
  hostLength,
  hostSet,
  hostTag,
  hostText,
  hostToFloat,
  hostToInt,
} from "./host/inspect";
export {
  hostBool,
  hostBox,
  hostChar,
  hostFloat,
  hostFunction,
  hostInt,
  hostString,
  hostTuple,
  hostVector,
} from "./host/make";
export { heapLimit, heapTop } from "./memory/heap";
export { reserveRoots, rootLimit, rootTop } from "./memory/roots";
export { claims, outOfHostStack } from "./memory/stack";
export { writeFixed } from "./numbers/digits";
export { flacos, flasin, flatan, flcos, flexp, flexpt, fllog, flmodulo, flsin, fltan } from "./numbers/math";
export { clock, reportTimeSince, timerReport, timerStart, timerStop } from "./primitives/clock";
export { floatToString, intToString, stringToFloat, stringToInt } from "./primitives/convert";
export { nextChar } from "./primitives/input";
export { readBool, readChar, readFloat, readInt, readLine } from "./primitives/read";
export { appendStrings, charToString, stringPrecedes, stringsEqual, substring } from "./primitives/strings";
export { newVector } from "./primitives/vectors";
export { printBool, printChar } from "./print/atoms";
export { failMatch, failWith } from "./print/messages";
export { display, printResult } from "./print/print";
export { isScalarValue } from "./system/characters";
export { filled, finishOutput, flush, lost, send } from "./system/output";
export { newline, writeChar, writeInt } from "./system/write";
export { FLOAT_PROXY_SHAPE, INT_PROXY_SHAPE, NARROW_STRING_SHAPE, WIDE_STRING_SHAPE } from "./values/shapes";

export function startHeap(): void {
  measureMemory();
  startRoots();
  resetHeap(rootBase + rootCapacity, 0, 0, 0);
}

export function finish(): void {
  finishOutput();
  recordUsage();
}
