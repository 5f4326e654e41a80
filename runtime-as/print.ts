/**
 * Values as text. Printing looks through proxies without casting, so no cast blames. It collects only if it has to run
 * the body of a `tlambda`.
 */

import { partFor } from "./cast";
import { groundOf as groundOfCoercion, IDENTITY, isEager, nodeOf } from "./coercion";
import { compose } from "./compose";
import { writeFloat } from "./decimal";
import { contentOf, groundOf } from "./dyn";
import {
  FORM_BOX,
  FORM_CLOSURE,
  FORM_DATA,
  FORM_LIST,
  FORM_PACKAGE,
  FORM_POLYMORPHIC,
  FORM_SEALED,
  FORM_STRING,
  FORM_TUPLE,
  FORM_VECTOR,
  HEADER_PRINTING,
  KIND_BOOL,
  KIND_CHAR,
  KIND_DYN,
  KIND_FLOAT,
  KIND_INT,
  KIND_MASK,
  KIND_POINTER,
  KIND_UNIT,
  PROXY_COERCION,
  SHAPE_HIDDEN,
  SHAPE_NAME,
} from "./layout";
import { characterAt, formOf, kindAt, LOOSE_TUPLE_SHAPE, lengthOf, shapeOf, withoutProxy, wordAt } from "./objects";
import { endLimit, isCutShort, limitTo, writeAscii, writeChar, writeDigits, writeInt, writeText } from "./output";
import { closeObject, markOpen, printing, setPrinting } from "./print-path";
import { baseOf, PATH, pushPair, sizeOf, truncate, VIEWS } from "./scratch";
import { see, seenDepth, seenKind, seenView, seenWord } from "./views";

/** A value in a message is cut short after this many characters. */
const MOST_IN_MESSAGE = 80;

/** A failure is being reported otherwise, and no more of the program may run. */
let runsProgram = true;
/** A message shows what a box or a vector really holds, whatever a read of it would seal or unseal. */
let usesViews = true;

export function newline(): void {
  writeAscii("\n");
}

function writeBool(value: bool): void {
  writeAscii(value ? "#t" : "#f");
}

export function printBool(value: bool): void {
  writeBool(value);
  newline();
}

function isControl(code: u32): bool {
  return code < 32 || code - 127 < 33;
}

export function printChar(code: u32): void {
  writeAscii("#\\");
  if (code === 0) writeAscii("nul");
  else if (code === 8) writeAscii("backspace");
  else if (code === 9) writeAscii("tab");
  else if (code === 10) writeAscii("newline");
  else if (code === 11) writeAscii("vtab");
  else if (code === 12) writeAscii("page");
  else if (code === 13) writeAscii("return");
  else if (code === 32) writeAscii("space");
  else if (code === 127) writeAscii("rubout");
  else if (isControl(code) || code === 160) {
    writeAscii("u");
    writeDigits(code, 16, 4, false);
  } else writeChar(code);
}

function writeQuoted(text: usize): void {
  writeAscii('"');
  for (let i: u32 = 0; i < lengthOf(text) && !isCutShort(); i++) {
    const code = characterAt(text, i);
    if (code === 34 || code === 92 || isControl(code)) writeAscii("\\");
    if (!isControl(code)) writeChar(code);
    else if (code === 9 || code === 10) writeAscii(code === 9 ? "t" : "n");
    else {
      writeAscii("u{");
      writeDigits(code, 16, 1, true);
      writeAscii("}");
    }
  }
  writeAscii('"');
}

/** A constructor whose name starts with #< prints as just that. */
function isOpaque(object: usize): bool {
  return load<u16>(load<usize>(shapeOf(object), SHAPE_NAME), 4) === 0x3c23;
}

function firstIndex(object: usize): u32 {
  return formOf(object) === FORM_VECTOR ? load<u32>(shapeOf(object), SHAPE_HIDDEN) : 0;
}

function printedForm(object: usize): u32 {
  return shapeOf(object) === LOOSE_TUPLE_SHAPE ? FORM_TUPLE : formOf(object);
}

/**
 * Writes the start of an object. If it may have fields to write, it goes on the path.
 * @param view the g that a read would put on the object. It is never applied: it only says what is sealed
 * @param depth how many polymorphic values the object is inside
 */
function openObject(proxy: usize, view: u32, depth: u32): void {
  const object = withoutProxy(proxy);
  const form = printedForm(object);
  if (form === FORM_CLOSURE) writeAscii("#<function>");
  else if (form === FORM_POLYMORPHIC) writeAscii(runsProgram ? "#<function>" : "#<polymorphic>");
  else if (form === FORM_PACKAGE) writeAscii("#<package>");
  else if (EXTENDED && form === FORM_SEALED) writeAscii("#<sealed>");
  else if (form === FORM_STRING) writeQuoted(object);
  else if (form === FORM_DATA && isOpaque(object)) writeText(load<usize>(shapeOf(object), SHAPE_NAME));
  else if (load<usize>(object) & HEADER_PRINTING) writeAscii("...");
  else {
    if (form === FORM_BOX || form === FORM_VECTOR) {
      writeAscii(form === FORM_BOX ? "#&" : "#(");
    } else {
      writeAscii("(");
      if (form === FORM_TUPLE || form === FORM_LIST) writeAscii(form === FORM_TUPLE ? "tuple" : "list");
      else writeText(load<usize>(shapeOf(object), SHAPE_NAME));
    }
    if (EXTENDED) {
      pushPair(VIEWS, object === proxy || !usesViews ? view : compose(load<u32>(proxy, PROXY_COERCION), view), depth);
    }
    pushPair(PATH, <u32>object, firstIndex(object));
    markOpen(object);
  }
}

/** @param displayed leaves a string or a character bare */
function openValue(value: u64, valueKind: u32, displayed: bool, view: u32 = IDENTITY, depth: u32 = 0): void {
  const kind = valueKind === KIND_DYN ? groundOf(value) & KIND_MASK : valueKind;
  const word = valueKind === KIND_DYN ? contentOf(kind, value) : value;
  const object = <usize>word;
  if (displayed && kind === KIND_CHAR) writeChar(<u32>word);
  else if (displayed && kind >= <u32>KIND_POINTER && formOf(object) === FORM_STRING) {
    for (let i: u32 = 0, length = lengthOf(object); i < length; i++) writeChar(characterAt(object, i));
  } else if (kind === KIND_INT) writeInt(word);
  else if (kind === KIND_FLOAT) writeFloat(reinterpret<f64>(word));
  else if (kind === KIND_BOOL) writeBool(word !== 0);
  else if (kind === KIND_CHAR) printChar(<u32>word);
  else if (kind === KIND_UNIT) writeAscii("()");
  else openObject(object, view, depth);
}

function openSeen(word: u64, kind: u32, displayed: bool, view: u32, depth: u32): void {
  const text = see(word, kind, view, depth, runsProgram);
  if (text.length > 0) writeAscii(text);
  else openValue(seenWord, seenKind, displayed, seenView, seenDepth);
}

/** Starts a field or an element of the object on top of the path, as that object's view would give it. */
function openViewed(object: usize, index: u32): void {
  const top = baseOf(VIEWS) + sizeOf(VIEWS) - 8;
  const outer = load<u32>(top);
  const view =
    outer === IDENTITY ? outer : partFor(nodeOf(outer), object, isEager(groundOfCoercion(outer)) ? index : 1);
  openSeen(wordAt(object, index), kindAt(object, index), false, view, load<u32>(top, 4));
}

/** An object stays on the path for as long as it is marked, wherever the host may cut this off. */
function writeValue(word: u64, kind: u32, displayed: bool): void {
  // A cast that has just failed leaves its own path behind.
  truncate(PATH, 0);
  if (EXTENDED) truncate(VIEWS, 0);
  setPrinting(true);
  if (EXTENDED) openSeen(word, kind, displayed, IDENTITY, 0);
  else openValue(word, kind, displayed);
  while (sizeOf(PATH) > 0) {
    const top = baseOf(PATH) + sizeOf(PATH) - 8;
    const object = load<usize>(top);
    const index = load<u32>(top, 4);
    const form = printedForm(object);
    if (index < lengthOf(object) && !isCutShort()) {
      // The rest of a list takes its first cell's place on the path.
      if (form === FORM_LIST) store<u32>(top, <u32>wordAt(object, 1));
      else store<u32>(top, index + 1, 4);
      if (index > firstIndex(object) || (form !== FORM_BOX && form !== FORM_VECTOR)) writeAscii(" ");
      if (EXTENDED) openViewed(object, index);
      else openValue(wordAt(object, index), kindAt(object, index), false);
    } else {
      if (EXTENDED) truncate(VIEWS, sizeOf(VIEWS) - 8);
      closeObject();
      if (form !== FORM_BOX) writeAscii(")");
    }
  }
  setPrinting(false);
}

/** Takes the marks off the objects that were being printed when the host cut a call off. */
export function abandonPrinting(): void {
  while (printing && sizeOf(PATH) > 0) closeObject();
  setPrinting(false);
  runsProgram = true;
  if (EXTENDED) usesViews = true;
}

/** The operand of `error`. */
export function displayMessage(word: u64, kind: u32): void {
  runsProgram = false;
  writeValue(word, kind, true);
  runsProgram = true;
}

export function display(word: u64, kind: u32): void {
  writeValue(word, kind, true);
}

/** A top-level result goes on a line, unless it is (). */
export function printResult(word: u64, kind: u32): void {
  if ((kind === KIND_DYN ? groundOf(word) : kind) === KIND_UNIT) return;
  writeValue(word, kind, false);
  newline();
}

export function writeBriefly(word: u64, kind: u32): void {
  limitTo(MOST_IN_MESSAGE);
  runsProgram = false;
  if (EXTENDED) usesViews = false;
  writeValue(word, kind, false);
  runsProgram = true;
  if (EXTENDED) usesViews = true;
  if (endLimit()) writeChar(0x2026);
}
