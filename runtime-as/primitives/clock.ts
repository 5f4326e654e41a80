/** `time` and the timer. */
import { hostError } from "../failure/stop";
import { WORD_SIZE } from "../layout";
import { beginErrorLine, endErrorLine, flush, writeAscii } from "../system/output";
import { clock_time_get } from "../system/wasi_snapshot_preview1";
import { writeDigits } from "../system/write";

const CLOCK_MONOTONIC = 1;
const NANOSECONDS_PER_MICROSECOND = 1000;
const MICROSECONDS_PER_SECOND = 1_000_000;
const NOW = memory.data(WORD_SIZE, WORD_SIZE);

let started: i64 = 0;
let elapsed: i64 = 0;
let running = false;

/** In nanoseconds. */
export function clock(): i64 {
  if (clock_time_get(CLOCK_MONOTONIC, NANOSECONDS_PER_MICROSECOND, NOW) !== 0) hostError("cannot read its clock");
  return load<i64>(NOW);
}

function reportTime(nanoseconds: i64): void {
  const microseconds = nanoseconds / NANOSECONDS_PER_MICROSECOND;
  flush();
  beginErrorLine();
  writeAscii("time (sec): ");
  writeDigits(microseconds / MICROSECONDS_PER_SECOND, 10, 1, false);
  writeAscii(".");
  writeDigits(microseconds % MICROSECONDS_PER_SECOND, 10, 6, false);
  endErrorLine();
}

export function reportTimeSince(start: i64): void {
  reportTime(clock() - start);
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
  reportTime(running ? clock() - started : elapsed);
}
