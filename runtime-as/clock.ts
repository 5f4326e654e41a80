/** `time` and the timer. */
import { hostError } from "./failure";
import { beginErrorLine, endErrorLine, flush, writeAscii, writeDigits } from "./output";
import { clock_time_get } from "./wasi_snapshot_preview1";

const MONOTONIC = 1;
const NOW = memory.data(8, 8);

let started: i64 = 0;
let elapsed: i64 = 0;
let running = false;

/** In nanoseconds. */
export function clock(): i64 {
  if (clock_time_get(MONOTONIC, 1000, NOW) !== 0) hostError("cannot read its clock");
  return load<i64>(NOW);
}

function report(nanoseconds: i64): void {
  const microseconds = nanoseconds / 1000;
  flush();
  beginErrorLine();
  writeAscii("time (sec): ");
  writeDigits(microseconds / 1_000_000, 10, 1, false);
  writeAscii(".");
  writeDigits(microseconds % 1_000_000, 10, 6, false);
  endErrorLine();
}

export function reportTimeSince(start: i64): void {
  report(clock() - start);
}

export function timerStart(): void {
  running = true;
  started = clock();
}

export function timerStop(): void {
  if (running) elapsed = clock() - started;
  running = false;
}

export function timerReport(): void {
  report(running ? clock() - started : elapsed);
}
