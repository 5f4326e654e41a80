/**
 * Values as text. Printing looks through proxies without casting, so no cast blames. It collects only if it has to run
 * the body of a `tlambda`. Wherever `displayed` is true, a string or a character is left bare.
 */
import {
  addToView,
  beginViews,
  closeView,
  openView,
  see,
  seenKind,
  seenWord,
  viewField,
} from "../extensions/polymorphism/views";
import {
  FORM_BOX,
  FORM_CLOSURE,
  FORM_DATA,
  FORM_LIST,
  FORM_PACKAGE,
  FORM_POLYMORPHIC,
  FORM_STRING,
  FORM_TUPLE,
  FORM_VECTOR,
  KIND_BOOL,
  KIND_CHAR,
  KIND_DYN,
  KIND_FLOAT,
  KIND_INT,
  KIND_UNIT,
  SHAPE_HIDDEN,
  SHAPE_NAME,
} from "../layout";
import { writeFloat } from "../numbers/digits";
import { HASH, LESS_THAN } from "../system/characters";
import { isCutShort, writeAscii } from "../system/output";
import { byteAt, newline, writeChar, writeInt, writeText } from "../system/write";
import { contentOf, groundOfDyn, kindOfDyn } from "../values/dyn";
import { formOfObject, kindAt, lengthOf, shapeOf, withoutProxy, wordAt } from "../values/objects";
import { LOOSE_TUPLE_SHAPE } from "../values/shapes";
import { printChar, writeBare, writeBool, writeQuoted } from "./atoms";
import { FOR_OUTPUT } from "./purpose";
import {
  beginPrinting,
  closeObject,
  endPrinting,
  hasOpenObjects,
  innermostOpen,
  isMarkedOpen,
  OPEN_INDEX,
  OPEN_OBJECT,
  openObject,
} from "./trail";

/** Which field of a Cons has the rest of the list. */
const LIST_REST: u32 = 1;

/** A constructor whose name starts with #< prints as just that. */
function isOpaque(name: usize): bool {
  return byteAt(name, 0) === HASH && byteAt(name, 1) === LESS_THAN;
}

function constructorName(object: usize): usize {
  return load<usize>(shapeOf(object), SHAPE_NAME);
}

function firstIndex(object: usize): u32 {
  return formOfObject(object) === FORM_VECTOR ? load<u32>(shapeOf(object), SHAPE_HIDDEN) : 0;
}

function printedForm(object: usize): u32 {
  return shapeOf(object) === LOOSE_TUPLE_SHAPE ? FORM_TUPLE : formOfObject(object);
}

function writeOpening(object: usize, form: u32): void {
  if (form === FORM_BOX || form === FORM_VECTOR) writeAscii(form === FORM_BOX ? "#&" : "#(");
  else {
    writeAscii("(");
    if (form === FORM_TUPLE || form === FORM_LIST) writeAscii(form === FORM_TUPLE ? "tuple" : "list");
    else writeText(constructorName(object));
  }
}

/** Writes the start of an object. If it may have fields to write, it is left open. */
function startObject(proxy: usize, purpose: u32): void {
  const object = withoutProxy(proxy);
  const form = printedForm(object);
  if (form === FORM_CLOSURE) writeAscii("#<function>");
  else if (form === FORM_POLYMORPHIC) writeAscii(purpose === FOR_OUTPUT ? "#<function>" : "#<polymorphic>");
  else if (form === FORM_PACKAGE) writeAscii("#<package>");
  else if (form === FORM_STRING) writeQuoted(object);
  else if (form === FORM_DATA && isOpaque(constructorName(object))) writeText(constructorName(object));
  else if (isMarkedOpen(object)) writeAscii("...");
  else {
    writeOpening(object, form);
    if (EXTENDED) openView(proxy, purpose);
    openObject(object, firstIndex(object));
  }
}

/** @param kind any but that of Dyn */
function startContent(word: u64, kind: u32, displayed: bool, purpose: u32): void {
  if (kind === KIND_INT) writeInt(word);
  else if (kind === KIND_FLOAT) writeFloat(reinterpret<f64>(word));
  else if (kind === KIND_BOOL) writeBool(word !== 0);
  else if (kind === KIND_CHAR && displayed) writeChar(<u32>word);
  else if (kind === KIND_CHAR) printChar(<u32>word);
  else if (kind === KIND_UNIT) writeAscii("()");
  else if (displayed && formOfObject(<usize>word) === FORM_STRING) writeBare(<usize>word);
  else startObject(<usize>word, purpose);
}

function startValue(word: u64, kind: u32, displayed: bool, purpose: u32): void {
  if (EXTENDED) {
    const standIn = see(word, kind, purpose);
    if (standIn.length > 0) writeAscii(standIn);
    else startContent(seenWord, seenKind, displayed, purpose);
  } else {
    const contentKind = kind === KIND_DYN ? kindOfDyn(word) : kind;
    startContent(kind === KIND_DYN ? contentOf(contentKind, word) : word, contentKind, displayed, purpose);
  }
}

/** Starts the next field of the innermost open object, or ends that object if it has no more. */
function continueObject(purpose: u32): void {
  const open = innermostOpen();
  // Only the rest of a list can still be a proxy here.
  const object = withoutProxy(load<usize>(open, OPEN_OBJECT));
  if (EXTENDED) addToView(load<usize>(open, OPEN_OBJECT));
  const index = load<u32>(open, OPEN_INDEX);
  const form = printedForm(object);
  if (index >= lengthOf(object) || isCutShort()) {
    if (EXTENDED) closeView();
    closeObject();
    if (form !== FORM_BOX) writeAscii(")");
    return;
  }
  // The rest of a list takes its first cell's place on the path.
  if (form === FORM_LIST) store<usize>(open, <usize>wordAt(object, LIST_REST), OPEN_OBJECT);
  else store<u32>(open, index + 1, OPEN_INDEX);
  if (index > firstIndex(object) || (form !== FORM_BOX && form !== FORM_VECTOR)) writeAscii(" ");
  if (EXTENDED) viewField(object, index);
  startValue(wordAt(object, index), kindAt(object, index), false, purpose);
}

export function writeValue(word: u64, kind: u32, displayed: bool, purpose: u32): void {
  beginPrinting();
  if (EXTENDED) beginViews();
  startValue(word, kind, displayed, purpose);
  while (hasOpenObjects()) continueObject(purpose);
  endPrinting();
}

export function display(word: u64, kind: u32): void {
  writeValue(word, kind, true, FOR_OUTPUT);
}

/** A top-level result goes on a line, unless it is (). */
export function printResult(word: u64, kind: u32): void {
  if ((kind === KIND_DYN ? groundOfDyn(word) : kind) === KIND_UNIT) return;
  writeValue(word, kind, false, FOR_OUTPUT);
  newline();
}
