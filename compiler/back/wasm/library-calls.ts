import type { ScalarOperator } from "../../ir/calculi/primitives.js";
import type { RuntimeName } from "./image.js";

/** The operations that are one call of the runtime. Those that read input are also told their site. */
export const LIBRARY_CALLS = {
  flmodulo: "flmodulo",
  flexpt: "flexpt",
  flexp: "flexp",
  fllog: "fllog",
  flsin: "flsin",
  flcos: "flcos",
  fltan: "fltan",
  flasin: "flasin",
  flacos: "flacos",
  flatan: "flatan",
  "read-int": "readInt",
  "read-float": "readFloat",
  "read-bool": "readBool",
  "read-char": "readChar",
  "print-int": "writeInt",
  "print-float": "writeFixed",
  "print-bool": "printBool",
  "print-char": "printChar",
  "display-char": "writeChar",
  newline: "newline",
  "timer-start": "timerStart",
  "timer-stop": "timerStop",
  "timer-report": "timerReport",
  "new-key": "newKey",
  "new-package-key": "newKey",
  "key-like": "keyLike",
  clock: "clock",
  "report-time-since": "reportTimeSince",
} as const satisfies Partial<Record<ScalarOperator, RuntimeName>>;
