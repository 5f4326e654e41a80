/** Booleans, characters and strings, as a program would write them. */
import {
  BACKSLASH,
  BACKSPACE,
  DELETE,
  FORM_FEED,
  isControl,
  NEWLINE,
  NO_BREAK_SPACE,
  NUL,
  QUOTE,
  RETURN,
  SPACE,
  TAB,
  VERTICAL_TAB,
} from "../system/characters";
import { isCutShort, writeAscii } from "../system/output";
import { newline, writeChar, writeDigits } from "../system/write";
import { characterAt, storedLength } from "../values/objects";

export function writeBool(value: bool): void {
  writeAscii(value ? "#t" : "#f");
}

export function printBool(value: bool): void {
  writeBool(value);
  newline();
}

export function printChar(code: u32): void {
  writeAscii("#\\");
  if (code === NUL) writeAscii("nul");
  else if (code === BACKSPACE) writeAscii("backspace");
  else if (code === TAB) writeAscii("tab");
  else if (code === NEWLINE) writeAscii("newline");
  else if (code === VERTICAL_TAB) writeAscii("vtab");
  else if (code === FORM_FEED) writeAscii("page");
  else if (code === RETURN) writeAscii("return");
  else if (code === SPACE) writeAscii("space");
  else if (code === DELETE) writeAscii("rubout");
  else if (isControl(code) || code === NO_BREAK_SPACE) {
    writeAscii("u");
    writeDigits(code, 16, 4, false);
  } else writeChar(code);
}

export function writeBare(text: usize): void {
  for (let i: u32 = 0; i < storedLength(text); i++) writeChar(characterAt(text, i));
}

export function writeQuoted(text: usize): void {
  writeAscii('"');
  for (let i: u32 = 0; i < storedLength(text) && !isCutShort(); i++) {
    const code = characterAt(text, i);
    if (code === QUOTE || code === BACKSLASH || isControl(code)) writeAscii("\\");
    if (!isControl(code)) writeChar(code);
    else if (code === TAB || code === NEWLINE) writeAscii(code === TAB ? "t" : "n");
    else {
      writeAscii("u{");
      writeDigits(code, 16, 1, true);
      writeAscii("}");
    }
  }
  writeAscii('"');
}
