/** A failure keeps its line and its code whatever happens to standard output. */
import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { compile } from "./support/in-process.js";
import { cli, runInWasmtime, scratch, spawn } from "./support/run.js";

const BLAME = "(ann (ann 1 Dyn) Bool)";
const FOREVER = "(let forever () (print-int 1) (forever))";

function closing(descriptor) {
  onTestFinished(() => fs.closeSync(descriptor));
  return descriptor;
}

/** A pipe whose reader has gone already. */
function closedPipe() {
  const pipe = path.join(scratch(), "pipe");
  spawn("mkfifo", [pipe]);
  const reader = fs.openSync(pipe, "r+");
  const writer = fs.openSync(pipe, "w");
  fs.closeSync(reader);
  return closing(writer);
}

const fullDevice = () => closing(fs.openSync("/dev/full", "w"));

describe.skipIf(!fs.existsSync("/dev/full")).each([
  ["a closed pipe", closedPipe, { exit: 0, err: "" }],
  ["a full device", fullDevice, { exit: 2, err: "onecast: cannot write to standard output\n" }],
])("with output to %s", (_, open, withoutFailure) => {
  function onecast(line, text, stderr = "pipe") {
    const options = { cwd: scratch({ "a.gtlc": text }), input: "1", stdio: ["pipe", open(), stderr] };
    return cli([...line.split(" "), "a.gtlc"], options);
  }

  describe.each(["run", "run --engine S", "trace"])("%s", (line) => {
    test.each([
      ["blame", BLAME, 3, /^a.gtlc:1:\d+: blame \(positive\)/],
      ["an error after a read", "(quotient 1 (- (read-int) 1))", 4, /^a.gtlc:1:3: run-time error: division by zero/],
      ["blame after a time", `(time 1) ${BLAME}`, 3, /^time .*\na.gtlc:1:\d+: blame/],
      ["the end of memory", "(vector 10000000000 0)", 5, /^a.gtlc: out of memory/],
      ["a call of an extern", "(extern g : (-> Int)) (g)", 2, /^onecast: g is an extern/],
    ])("reports %s", (_, text, exit, report) => {
      expect(onecast(line, `7 ${text}`)).toMatchObject({ exit, err: expect.stringMatching(report) });
    });

    test("keeps the code when standard error goes there too", () => {
      expect(onecast(line, `7 ${BLAME}`, open()).exit).toBe(3);
      expect(onecast(line, "(extern g : (-> Int)) (g)", open()).exit).toBe(2);
    });

    test("ends a program that does not fail", () => {
      expect(onecast(line, "7 (begin (read-int) ())")).toMatchObject(withoutFailure);
      expect(onecast(line === "trace" ? "trace --steps 1000000000000" : line, FOREVER)).toMatchObject(withoutFailure);
    });
  });

  test.each(["wasm", "S"])("%s reports the end of the stack, long after it printed", (engine) => {
    const text = "7 (repeat (i 0 100000) ()) (define (down n) (+ 1 (down n))) (down 0)";
    expect(onecast(`run --engine ${engine} --max-stack 1M`, text)).toMatchObject({
      exit: 5,
      err: "a.gtlc: out of stack; --max-stack raises the limit\n",
    });
  });

  test("check --json reports a rejection", () => {
    expect(onecast("check --json", "(+ 1 #t)")).toMatchObject({
      exit: 1,
      err: expect.stringMatching(/^a.gtlc:1:6: error: /),
    });
    expect(onecast("check --json", "1")).toMatchObject(withoutFailure);
  });

  test("a module in wasmtime reports blame", async () => {
    expect(runInWasmtime(await compile(`7 ${BLAME}`), "", open())).toMatchObject({
      exit: 3,
      err: expect.stringMatching(/^test.gtlc:1:\d+: blame/),
    });
  });
});
