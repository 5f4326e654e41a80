/** A program that runs out of stack or memory is advised only what would help. */
import { describe, expect, test } from "vitest";
import { withRemedy } from "../compiler/host/exhaustion.js";
import { instantiate } from "../compiler/host/index.js";
import { compile, runWasm } from "./support/in-process.js";
import { cli, runInWasmtime, scratch } from "./support/run.js";

const CALLS = "(define (down [n : Int]) : Int (- (down (+ n 1)) (down n))) (down 0)";
const ROOTS = "(define (down n) (let ([b (box n)]) (tuple (down b) b))) (down 0)";
const LARGE = "(vector 10000000 0)";
const TOO_LARGE = "(vector 1000000000 0)";

const RAISE_STACK = "out of stack; --max-stack raises the limit";
const RAISE_HEAP = "out of memory; --max-heap raises the limit, up to 4G";
const NO_MORE = "out of memory; there is no more to be had";

describe("the command line", () => {
  test.each([
    ["run --max-stack 1M", CALLS, RAISE_STACK],
    ["run --max-stack 1K", ROOTS, RAISE_STACK],
    ["run --max-heap 1M", LARGE, RAISE_HEAP],
    ["run --max-heap 1M", TOO_LARGE, NO_MORE],
    ["run", TOO_LARGE, NO_MORE],
    ["run --engine S --max-heap 1M", LARGE, RAISE_HEAP],
    ["run --engine S", TOO_LARGE, NO_MORE],
    ["trace", TOO_LARGE, NO_MORE],
  ])("%s of %s says %s", (line, text, advice) => {
    expect(cli([...line.split(" "), "a.gtlc"], { cwd: scratch({ "a.gtlc": text }) })).toMatchObject({
      exit: 5,
      err: `a.gtlc: ${advice}\n`,
    });
  });

  test("leaves a program's own message as it is", () => {
    const cwd = scratch({ "a.gtlc": '(error "it: out of stack")' });
    expect(cli(["run", "a.gtlc"], { cwd }).err).toMatch(/^a.gtlc:1:1: run-time error: it: out of stack\n/);
  });
});

test("an option that is at its largest is not advised", () => {
  expect(withRemedy(`a.gtlc: ${RAISE_STACK}\n`, {})).toBe("a.gtlc: out of stack; there is no more to be had\n");
});

describe("the JavaScript API", () => {
  test.each([
    [CALLS, {}, "out of stack; JavaScript's own stack is full"],
    [ROOTS, { maxStack: 1024 }, "out of stack; compile with a larger maxStack"],
    [LARGE, { maxHeap: 2 ** 20 }, "out of memory; compile with a larger maxHeap"],
    [TOO_LARGE, {}, NO_MORE],
  ])("of %s with %j says %s", async (text, limits, advice) => {
    const { run } = await instantiate(await compile(text, limits));
    expect(run).toThrow(expect.objectContaining({ exitCode: 5, message: `test.gtlc: ${advice}` }));
  });
});

describe("another host", () => {
  test("is told of the option that a module was built with", async () => {
    expect(runInWasmtime(await compile(LARGE, { maxHeap: 2 ** 20 })).err).toBe(`test.gtlc: ${RAISE_HEAP}\n`);
    expect(runInWasmtime(await compile(ROOTS, { maxStack: 1024 })).err).toBe(`test.gtlc: ${RAISE_STACK}\n`);
  });

  test("is told of none for its own stack, or for a limit that it set", async () => {
    expect(runWasm(await compile(CALLS)).err).toBe("test.gtlc: out of stack\n");
    expect(runWasm(await compile(ROOTS), { maxStack: 1024 }).err).toBe("test.gtlc: out of stack\n");
    expect(runWasm(await compile(LARGE), { maxHeap: 2 ** 20 }).err).toBe("test.gtlc: out of memory\n");
  });
});
