/** Values as text. Printing looks through proxies without casting, so it never blames and never collects. */
import { writeFloat } from "./decimal";
import { contentOf, groundOf } from "./dyn";
import {
  FORM_BOX,
  FORM_CLOSURE,
  FORM_TUPLE,
  HEADER_PRINTING,
  KIND_BOOL,
  KIND_CHAR,
  KIND_DYN,
  KIND_FLOAT,
  KIND_INT,
  KIND_MASK,
  KIND_UNIT,
} from "./layout";
import { formOf, kindAt, lengthOf, shapeOf, withoutProxy, wordAt } from "./objects";
import { writeAscii, writeChar, writeDigits, writeInt } from "./output";
import { PATH, pop, push, sizeOf } from "./scratch";

function writeBool(value: bool): void {
  writeAscii(value ? "#t" : "#f");
}

export function printBool(value: bool): void {
  writeBool(value);
  writeAscii("\n");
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
  else if (code < 32 || (code >= 128 && code <= 160)) {
    writeAscii("u");
    writeDigits(code, 16, 4);
  } else writeChar(code);
}

/** Writes the start of an object. If it has fields to write, it goes on the path. */
function openObject(object: usize): void {
  const form = formOf(object);
  if (form === FORM_CLOSURE) writeAscii("#<function>");
  else if (load<usize>(object) & HEADER_PRINTING) writeAscii("...");
  else {
    writeAscii(form === FORM_TUPLE ? "(tuple " : form === FORM_BOX ? "#&" : "#(");
    if (form !== FORM_TUPLE) store<usize>(object, load<usize>(object) | HEADER_PRINTING);
    push(PATH, <u32>object);
    push(PATH, 0);
  }
}

function openValue(value: u64, valueKind: u32): void {
  const kind = valueKind === KIND_DYN ? groundOf(value) & KIND_MASK : valueKind;
  const word = valueKind === KIND_DYN ? contentOf(kind, value) : value;
  if (kind === KIND_INT) writeInt(word);
  else if (kind === KIND_FLOAT) writeFloat(reinterpret<f64>(word));
  else if (kind === KIND_BOOL) writeBool(word !== 0);
  else if (kind === KIND_CHAR) printChar(<u32>word);
  else if (kind === KIND_UNIT) writeAscii("()");
  else openObject(withoutProxy(<usize>word));
}

/** A top-level result goes on a line, unless it is (). */
export function printResult(word: u64, kind: u32): void {
  if ((kind === KIND_DYN ? groundOf(word) : kind) === KIND_UNIT) return;
  openValue(word, kind);
  while (sizeOf(PATH) > 0) {
    const index = pop(PATH);
    const object = <usize>pop(PATH);
    if (index < lengthOf(object)) {
      push(PATH, <u32>object);
      push(PATH, index + 1);
      if (index > 0) writeAscii(" ");
      openValue(wordAt(object, index), kindAt(object, index));
    } else {
      if (formOf(object) !== FORM_BOX) writeAscii(")");
      store<usize>(object, shapeOf(object));
    }
  }
  writeAscii("\n");
}
