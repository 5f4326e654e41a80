/** The run-time errors whose messages show no value but an Int. print/messages.ts has the others. */

import { EXIT_RUN_TIME_ERROR } from "../layout";
import { writeAscii } from "../system/output";
import { writeInt, writeText } from "../system/write";
import { beginReportAt, nameOfSite, stop } from "./stop";

export function beginError(site: u32, message: string): void {
  beginReportAt(site);
  writeAscii("run-time error: ");
  writeAscii(message);
}

export function endError(): void {
  stop(EXIT_RUN_TIME_ERROR);
}

export function runTimeError(site: u32, message: string): void {
  beginError(site, message);
  endError();
}

function errorWithInt(site: u32, message: string, value: i64): void {
  beginError(site, message);
  writeInt(value);
  endError();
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
  endError();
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

export function failUndefined(site: u32): void {
  beginError(site, "");
  writeText(nameOfSite(site));
  writeAscii(" is read before its definition has run");
  endError();
}
