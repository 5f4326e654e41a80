/**
 * All that compiled code can call or touch. The linker drops what a program does not reach.
 * The runtime is built three times. The constant EXTENDED is true in the build for programs whose coercions have seals
 * or guards, and TRANSIENT in that for transient checks.
 */
import { recordUsage } from "./heap";
import { finishOutput } from "./output";

export { apply, coerce, injectBigInt } from "./cast";
export { clock, reportTimeSince, timerReport, timerStart, timerStop } from "./clock";
export { castArguments, collectInProxy, enterGeneralised, resultCoercion } from "./closures";
export { collect, collectAndAllocate } from "./collector";
export { compose } from "./compose";
export { writeFixed } from "./decimal";
export { failProjection, projectBigInt } from "./dyn";
export {
  blame,
  failChar,
  failDivision,
  failIndex,
  failLength,
  failMatch,
  failPosition,
  failRange,
  failUndefined,
  failWith,
  outOfHostStack,
  refute,
} from "./failure";
export { heldBy, isHostFunctionLive, newHandle, takeHandle } from "./handles";
export { claims, heapLimit, heapTop, reserveRoots, rootLimit, rootTop, startHeap } from "./heap";
export {
  calleeHistory,
  closeResult,
  enterFunction,
  historyOf,
  link,
  openFromHost,
  oweCast,
  recordCast,
  resultHistory,
  suspect,
} from "./history";
export * from "./host";
export { isScalarValue, nextChar } from "./input";
export { flacos, flasin, flatan, flcos, flexp, flexpt, fllog, flmodulo, flsin, fltan } from "./math";
export { FLOAT_PROXY_SHAPE, INT_PROXY_SHAPE, NARROW_STRING_SHAPE, WIDE_STRING_SHAPE } from "./objects";
export { filled, finishOutput, flush, lost, send, writeChar, writeInt } from "./output";
export { display, newline, printBool, printChar, printResult } from "./print";
export { become, newVector, readThrough, vectorLength, writeThrough } from "./references";
export { readBool, readChar, readFloat, readInt } from "./scan";
export { keyLike, newKey } from "./seals";
export {
  appendStrings,
  charToString,
  floatToString,
  intToString,
  readLine,
  stringPrecedes,
  stringsEqual,
  stringToFloat,
  stringToInt,
  substring,
} from "./strings";
export { giveKey, withKeys } from "./substitute";

export function finish(): void {
  finishOutput();
  recordUsage();
}
