/** The ways a program stops early. Each writes its first line to standard error and exits. */

import { recordUsage } from "./heap";
import { memberOf, sizeOfHistory } from "./histories";
import { resultHistory } from "./history";
import {
  CONTROL_BUILT_MAX_HEAP,
  CONTROL_BUILT_MAX_STACK,
  CONTROL_DATATYPES,
  CONTROL_FAILED_NEGATIVE,
  CONTROL_FAILED_SITE,
  CONTROL_FAILING,
  CONTROL_FILE,
  CONTROL_MAX_HEAP,
  CONTROL_MAX_STACK,
  CONTROL_SITES,
  DATATYPE_NAME,
  DATATYPE_NAMES_SIZE,
  DATATYPE_ORIGIN,
  EXIT_BLAME,
  EXIT_EXHAUSTED,
  EXIT_RUN_TIME_ERROR,
  EXIT_USAGE,
  GROUND_MREF,
  GROUND_MVECT,
  GROUND_SEALED,
  GROUND_SEALER_SHIFT,
  KIND_BITS,
  KIND_BOOL,
  KIND_CHAR,
  KIND_DATA,
  KIND_FLOAT,
  KIND_FUNCTION,
  KIND_INT,
  KIND_LONG_TUPLE,
  KIND_MASK,
  KIND_PACKAGE,
  KIND_REF,
  KIND_SEALED,
  KIND_STRING,
  KIND_TUPLE,
  KIND_UNIT,
  LABELLED_GROUND,
  LABELLED_LABEL,
  LABELLED_RANK,
  SITE_COLUMN,
  SITE_FILE,
  SITE_LINE,
  SITE_NAME,
  SITE_SIZE,
} from "./layout";
import { beginErrorLine, endErrorLine, exit, writeAscii, writeInt, writeText } from "./output";
import { displayMessage, writeBriefly } from "./print";

function beginReport(): void {
  beginErrorLine();
  store<u32>(CONTROL_FAILING, 1);
}

function stop(code: u32): void {
  recordUsage();
  endErrorLine();
  exit(code);
}

function siteAt(index: u32): usize {
  return load<usize>(CONTROL_SITES) + index * SITE_SIZE;
}

function writePlace(site: usize): void {
  writeText(load<usize>(site, SITE_FILE));
  writeAscii(":");
  writeInt(load<u32>(site, SITE_LINE));
  writeAscii(":");
  writeInt(load<u32>(site, SITE_COLUMN));
}

/** Starts the line `FILE:LINE:COL: `, and gives the site's name. */
function beginAt(index: u32): usize {
  const site = siteAt(index);
  store<usize>(CONTROL_FAILED_SITE, site);
  beginReport();
  writePlace(site);
  writeAscii(": ");
  return load<usize>(site, SITE_NAME);
}

function writeCount(before: string, count: u32, noun: string): void {
  writeAscii(before);
  writeInt(count);
  writeAscii(noun);
  if (count !== 1) writeAscii("s");
}

function namesOf(datatype: u32): usize {
  return load<usize>(CONTROL_DATATYPES) + (datatype >> KIND_BITS) * DATATYPE_NAMES_SIZE;
}

/** Tells two datatypes of one name apart. Equal texts have one address. */
function writeNamesakes(expected: u32, got: u32): void {
  if ((expected & KIND_MASK) !== KIND_DATA || (got & KIND_MASK) !== KIND_DATA) return;
  if (load<usize>(namesOf(expected), DATATYPE_NAME) !== load<usize>(namesOf(got), DATATYPE_NAME)) return;
  writeAscii(" from ");
  writeText(load<usize>(namesOf(got), DATATYPE_ORIGIN));
  writeAscii(", not the one from ");
  writeText(load<usize>(namesOf(expected), DATATYPE_ORIGIN));
}

function writeGround(ground: u32): void {
  const kind = ground & KIND_MASK;
  const arity = ground >> KIND_BITS;
  if (kind === KIND_FUNCTION) writeCount("Function of ", arity, " argument");
  else if (kind === KIND_TUPLE) writeCount("Tuple of ", arity, " field");
  else if (kind === KIND_LONG_TUPLE) writeCount("Tuple of at least ", arity, " field");
  else if (kind === KIND_DATA) writeText(load<usize>(namesOf(ground), DATATYPE_NAME));
  else if (kind === KIND_STRING) writeAscii("String");
  else if (ground === GROUND_MREF || ground === GROUND_MVECT) writeAscii(ground === GROUND_MREF ? "MRef" : "MVect");
  else if (kind === KIND_SEALED || kind === KIND_PACKAGE) writeAscii(kind === KIND_SEALED ? "Sealed" : "Package");
  else if (kind === KIND_INT) writeAscii("Int");
  else if (kind === KIND_FLOAT) writeAscii("Float");
  else if (kind === KIND_BOOL) writeAscii("Bool");
  else if (kind === KIND_CHAR) writeAscii("Char");
  else if (kind === KIND_UNIT) writeAscii("Unit");
  else writeAscii(kind === KIND_REF ? "Ref" : "Vect");
}

function isCheck(label: u32): bool {
  const name = load<usize>(siteAt(label >> 1), SITE_NAME);
  return TRANSIENT && name !== 0 && load<u32>(name) === 0;
}

function writeName(label: u32): void {
  const name = load<usize>(siteAt(label >> 1), SITE_NAME);
  if (name === 0 || isCheck(label)) return;
  writeAscii(" ");
  writeText(name);
}

function beginBlame(label: u32): void {
  beginAt(label >> 1);
  store<u32>(CONTROL_FAILED_NEGATIVE, label & 1);
  if (TRANSIENT) writeAscii("blame (transient)");
  else writeAscii(label & 1 ? "blame (negative)" : "blame (positive)");
  writeName(label);
  writeAscii(": expected ");
}

function writeSuspect(label: u32, isFirst: bool): void {
  if (isFirst) writeAscii("\nThe casts that may be responsible:");
  writeAscii("\n  ");
  writePlace(siteAt(label >> 1));
  writeName(label);
}

/** Lists, in the order of their ranks, the casts that took a value to have another shape than `got`. */
function writeSuspects(got: u32): void {
  for (let rank: u32 = 0; ; ) {
    let next: usize = 0;
    for (let i: u32 = 0; i < sizeOfHistory(resultHistory); i++) {
      const member = memberOf(resultHistory, i);
      const own = load<u32>(member, LABELLED_RANK);
      const isNearer = own > rank && (next === 0 || own < load<u32>(next, LABELLED_RANK));
      if (isNearer && load<u32>(member, LABELLED_GROUND) !== got) next = member;
    }
    if (next === 0 && rank === 0) writeAscii("\nNo cast in the program is responsible.");
    if (next === 0) return;
    writeSuspect(load<u32>(next, LABELLED_LABEL), rank === 0);
    rank = load<u32>(next, LABELLED_RANK);
  }
}

/** A value has broken the contract with this text. */
export function refute(label: u32, text: usize, kind: u32, value: u64): void {
  beginBlame(label);
  writeText(text);
  writeAscii(", got ");
  writeBriefly(value, kind);
  stop(EXIT_BLAME);
}

/** Reports a failed cast of a sealed value, which is not shown. */
function blameSealed(label: u32, expected: u32, sealer: u32): void {
  beginBlame(label);
  writeGround(expected);
  writeAscii(expected === GROUND_SEALED ? ", got Sealed by another instantiation" : ", got Sealed");
  writeAscii("\nThe value is #<sealed>");
  if (sealer !== 0) writeText(load<usize>(siteAt(sealer - 1), SITE_NAME));
  stop(EXIT_BLAME);
}

export function blame(label: u32, expected: u32, got: u32, value: u64): void {
  if (EXTENDED && <u8>got === GROUND_SEALED) blameSealed(label, expected, got >> GROUND_SEALER_SHIFT);
  beginBlame(label);
  writeGround(expected);
  writeAscii(", got ");
  writeGround(got);
  writeNamesakes(expected, got);
  writeAscii("\nThe value is ");
  writeBriefly(value, got & KIND_MASK);
  if (TRANSIENT) {
    if (isCheck(label)) writeSuspects(got);
    else writeSuspect(label, true);
  }
  stop(EXIT_BLAME);
}

function beginError(site: u32, message: string): usize {
  const name = beginAt(site);
  writeAscii("run-time error: ");
  writeAscii(message);
  return name;
}

export function runTimeError(site: u32, message: string): void {
  beginError(site, message);
  stop(EXIT_RUN_TIME_ERROR);
}

function errorWithInt(site: u32, message: string, value: i64): void {
  beginError(site, message);
  writeInt(value);
  stop(EXIT_RUN_TIME_ERROR);
}

export function failDivision(site: u32): void {
  runTimeError(site, "division by zero");
}

export function failLength(length: i64, site: u32): void {
  errorWithInt(site, "a vector cannot have the negative length ", length);
}

export function failChar(code: i64, site: u32): void {
  errorWithInt(site, "there is no Char with the code ", code);
}

function endOutOfRange(noun: string, length: u32): void {
  writeAscii(" is out of range for a ");
  writeAscii(noun);
  writeAscii(" of length ");
  writeInt(length);
  stop(EXIT_RUN_TIME_ERROR);
}

export function failIndex(index: i64, length: u32, site: u32): void {
  beginError(site, "index ");
  writeInt(index);
  endOutOfRange("vector", length);
}

export function failPosition(index: i64, length: u32, site: u32): void {
  beginError(site, "index ");
  writeInt(index);
  endOutOfRange("string", length);
}

export function failRange(start: i64, end: i64, length: u32, site: u32): void {
  beginError(site, "the part from ");
  writeInt(start);
  writeAscii(" to ");
  writeInt(end);
  endOutOfRange("string", length);
}

/** `error` */
export function failWith(word: u64, kind: u32, site: u32): void {
  beginError(site, "");
  displayMessage(word, kind);
  stop(EXIT_RUN_TIME_ERROR);
}

export function failMatch(word: u64, kind: u32, site: u32): void {
  beginError(site, "no clause matches ");
  writeBriefly(word, kind);
  stop(EXIT_RUN_TIME_ERROR);
}

export function failUndefined(site: u32): void {
  writeText(beginError(site, ""));
  writeAscii(" is read before its definition has run");
  stop(EXIT_RUN_TIME_ERROR);
}

function exhausted(what: string, remedy: string): void {
  beginReport();
  writeText(load<usize>(CONTROL_FILE));
  writeAscii(": out of ");
  writeAscii(what);
  writeAscii(remedy);
  stop(EXIT_EXHAUSTED);
}

/** The call stack is the host's, and only the host knows what would make it larger. */
export function outOfHostStack(): void {
  exhausted("stack", "");
}

// These two are for a limit that has been reached. Its option is no help if the host has set another.
export function outOfStack(): void {
  const isAsBuilt = load<u32>(CONTROL_MAX_STACK) === load<u32>(CONTROL_BUILT_MAX_STACK);
  exhausted("stack", isAsBuilt ? "; --max-stack raises the limit" : "");
}

export function outOfMemory(): void {
  const isAsBuilt = load<u32>(CONTROL_MAX_HEAP) === load<u32>(CONTROL_BUILT_MAX_HEAP);
  exhausted("memory", isAsBuilt ? "; --max-heap raises the limit, up to 4G" : "");
}

/** The host gives no more, or a module cannot address it, whatever the limit on the heap. */
export function noMoreMemory(): void {
  exhausted("memory", "; there is no more to be had");
}

/** The host has broken the ABI, or cannot do its part. */
export function hostError(fault: string): void {
  beginReport();
  writeAscii("onecast: the host ");
  writeAscii(fault);
  stop(EXIT_USAGE);
}
