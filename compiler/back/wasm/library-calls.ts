/** The primitives that the reference evaluators, like compiled code, leave to one call of the runtime. Needs no Binaryen. */
import type { ScalarOperator } from "../../ir/calculi/primitives.js";
import type { RuntimeName } from "./image.js";

type Calls = Partial<Record<ScalarOperator, RuntimeName>>;

/** These are given their operands and nothing else. */
export const PLAIN_CALLS = {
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
} as const satisfies Calls;

/** These can fail, and so are also told their site. */
export const FALLIBLE_CALLS = {
  "read-int": "readInt",
  "read-float": "readFloat",
  "read-bool": "readBool",
  "read-char": "readChar",
} as const satisfies Calls;

export const LIBRARY_CALLS = { ...PLAIN_CALLS, ...FALLIBLE_CALLS };
