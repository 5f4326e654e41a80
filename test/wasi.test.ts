/** Modules in a host whose WASI calls fail, or do less than they were asked. */
import { describe, expect, test } from "vitest";
import { MemoryStreams } from "../compiler/host/memory-streams.js";
import { Exit, wasiImports } from "../compiler/host/wasi.js";
import { compile } from "./support/in-process.js";

const AGAIN = 6;
const INTERRUPTED = 27;
const IO = 29;
const NOT_SUPPORTED = 58;

/** @param replace takes the usual WASI functions and a way to set a word of memory, and gives some to use instead */
async function load(text, replace) {
  const streams = new MemoryStreams("21");
  const usual = wasiImports(streams, () => exports.memory).wasi_snapshot_preview1;
  const setWord = (address, value) => new DataView(exports.memory.buffer).setUint32(address, value, true);
  const imports = { wasi_snapshot_preview1: { ...usual, ...replace(usual, setWord) }, host: { nothing: () => {} } };
  const { exports } = (await WebAssembly.instantiate(await compile(text), imports)).instance;
  const call = (name) => {
    try {
      exports[name]();
      return { ...streams.text(), exit: 0 };
    } catch (error) {
      if (!(error instanceof Exit)) throw error;
      return { ...streams.text(), exit: error.code };
    }
  };
  return { exports, call };
}

const run = async (text, replace) => (await load(text, replace)).call("_start");

function takeNothing(setWord, total) {
  setWord(total, 0);
  return 0;
}

describe.each([
  ["EAGAIN", () => AGAIN],
  ["EINTR", () => INTERRUPTED],
  ["0 bytes", takeNothing],
])("a write that gives %s", (_, refuse) => {
  /** Standard output is refused whenever `isRefused` says so, and otherwise takes one byte. */
  const writing = (isRefused) => (usual, setWord) => ({
    fd_write: (fd, iovec, count, total) => {
      if (fd !== 1) return usual.fd_write(fd, iovec, count, total);
      if (isRefused()) return refuse(setWord, total);
      setWord(iovec + 4, 1);
      return usual.fd_write(fd, iovec, count, total);
    },
  });

  const always = writing(() => true);

  test("is tried again, for as long as the output moves", async () => {
    let calls = 0;
    const mostly = writing(() => ++calls % 100 !== 0);
    expect(await run("(repeat (i 0 100) (display 7))", mostly)).toEqual({ out: "7".repeat(100), err: "", exit: 0 });
  });

  test("is given up in the end", async () => {
    const err = "onecast: cannot write to standard output, which is never ready\n";
    expect(await run("1", always)).toEqual({ out: "", err, exit: 2 });
    expect(await run("(let forever () (display 1) (forever))", always)).toEqual({ out: "", err, exit: 2 });
  });

  test("does not hide a failure, even on standard error", async () => {
    const neither = (_, setWord) => ({ fd_write: (_fd, _iovec, _count, total) => refuse(setWord, total) });
    expect((await run("1 (ann (ann 1 Dyn) Bool)", neither)).exit).toBe(3);
  });
});

test.each([AGAIN, INTERRUPTED])("a read that gives errno %d is tried again, but not for ever", async (errno) => {
  const refusing = (times) => (usual) => {
    let calls = 0;
    return { fd_read: (...args) => (calls++ < times ? errno : usual.fd_read(...args)) };
  };
  expect((await run("(* 2 (read-int))", refusing(100))).out).toBe("42\n");
  expect(await run("(read-int)", refusing(Number.POSITIVE_INFINITY))).toMatchObject({
    exit: 4,
    err: "test.gtlc:1:1: run-time error: the input is never ready\n",
  });
});

test.each(["(time 1)", "(timer-start)"])("%s fails without a clock", async (text) => {
  expect(await run(`7 ${text}`, () => ({ clock_time_get: () => NOT_SUPPORTED }))).toEqual({
    out: "7\n",
    err: "onecast: the host cannot read its clock\n",
    exit: 2,
  });
});

test("the call of a library that loses output fails, and the next may write again", async () => {
  let isBroken = true;
  const { exports, call } = await load(
    '(module m (exports say) (extern nothing : (-> Unit)) (define (say) : Unit (display "a") (nothing)))',
    (usual) => ({ fd_write: (fd, ...rest) => (fd === 1 && isBroken ? IO : usual.fd_write(fd, ...rest)) }),
  );
  call("_initialize");
  expect(call("say")).toEqual({ out: "", err: "onecast: cannot write to standard output\n", exit: 2 });
  exports.onecast_recover(0);
  isBroken = false;
  expect(call("say")).toMatchObject({ out: "a", exit: 0 });
});
