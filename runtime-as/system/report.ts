/** A report of a failure goes to standard error, and then the program exits. This is all that memory/ needs to fail. */
import { CONTROL_FAILING, CONTROL_FILE, EXIT_EXHAUSTED } from "../layout";
import { beginErrorLine, endErrorLine, exit, writeAscii } from "./output";
import { writeText } from "./write";

export function beginReport(): void {
  beginErrorLine();
  store<u32>(CONTROL_FAILING, 1);
}

export function endReport(exitCode: u32): void {
  endErrorLine();
  exit(exitCode);
}

export function reportExhaustion(resource: string, remedy: string): void {
  beginReport();
  writeText(load<usize>(CONTROL_FILE));
  writeAscii(": out of ");
  writeAscii(resource);
  writeAscii(remedy);
  endReport(EXIT_EXHAUSTED);
}
