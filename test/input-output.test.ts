import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { showFloat } from "../compiler/ir/literal.js";
import { compile, run, runOn, runWasm } from "./support/in-process.js";

function floatOfBits(bits) {
  return new Float64Array(new BigUint64Array([bits]).buffer)[0];
}

const FLOATS = [
  ...fc.sample(fc.bigInt(0n, 2n ** 64n - 1n).map(floatOfBits), { seed: 1, numRuns: 4000, unbiased: true }),
  ...fc.sample(fc.double(), { seed: 2, numRuns: 2000 }),
  ...Array.from({ length: 2098 }, (_, i) => 2 ** (i - 1074)),
  ...Array.from({ length: 632 }, (_, i) => Number(`1e${i - 323}`)),
  ...Array.from({ length: 500 }, (_, i) => i / 8),
  ...[5e-324, 1.7976931348623157e308, 9007199254740992, 123456789012345680000, 0.000001, 9.5367431640625e-7, -0],
].filter(Number.isFinite);

async function echoFloats(texts) {
  const got = await run(
    "(let ([v (vector (read-int) 0.0)]) (repeat (i 0 (vector-length v)) (vector-set! v i (read-float))) v)",
    {
      input: `${texts.length} ${texts.join("\n")}`,
    },
  );
  expect(got.err).toBe("");
  return got.out.trim().slice(2, -1).split(" ");
}

describe("floats", () => {
  test("are read exactly and printed in their shortest form", async () => {
    expect(await echoFloats(FLOATS.map(showFloat))).toEqual(FLOATS.map(showFloat));
  });

  test("are read to the nearest, however many digits they have", async () => {
    const digits = fc.stringMatching(/^\d{1,40}$/);
    const decimal = fc.tuple(digits, digits, fc.integer({ min: -360, max: 320 })).map(([a, b, e]) => `${a}.${b}e${e}`);
    const halfLeast = `0.${(5n ** 1075n).toString().padStart(1075, "0")}`;
    const texts = [
      ...fc.sample(decimal, { seed: 3, numRuns: 3000 }),
      ...["9007199254740993", "9007199254740995", `9007199254740993.${"0".repeat(2000)}1`, halfLeast, `${halfLeast}1`],
      ...["1.7976931348623158e308", "1.7976931348623159e308", "1e99999999999999999999", "0e999", "1E-400", "+.5", "7."],
    ];
    expect(await echoFloats(texts)).toEqual(texts.map((text) => showFloat(Number(text))));
  });

  test("that are not finite are read as they are printed", async () => {
    expect(await echoFloats(["+inf.0", "-inf", "+nan.0", "NaN"])).toEqual(["+inf.0", "-inf.0", "+nan.0", "+nan.0"]);
  });

  test("print to fixed places as C does", async () => {
    const line = "(repeat (i 0 (read-int)) (begin (print-float (read-float) (read-int)) (display-char #\\space)))";
    // toFixed breaks ties upwards, and a float with a long expansion has no tie at these few places.
    const plain = FLOATS.filter((x) => Math.abs(x) < 1e20 && !Number.isInteger(x * 2 ** 31) && Math.abs(x) > 1e-40);
    const pairs = plain.map((x, i) => [`${x} ${i % 30}`, x.toFixed(i % 30)]);
    pairs.push(["0.5 0", "0"], ["1.5 0", "2"], ["0.375 2", "0.38"], ["999.9999 2", "1000.00"], ["-0.0 1", "-0.0"]);
    pairs.push(["1.0 -1", "1.000000"], ["-inf 2", "-inf"], ["nan 2", "nan"], ["0.5 2000", `0.5${"0".repeat(1999)}`]);
    pairs.push(["1.7976931348623157e308 1074", `${BigInt(Number.MAX_VALUE)}.${"0".repeat(1074)}`]);
    pairs.push(["5e-324 1074", `0.${(5n ** 1074n).toString().padStart(1074, "0")}`]);
    const { out } = await run(line, { input: `${pairs.length} ${pairs.map(([input]) => input).join(" ")}` });
    expect(out.trim().split(" ")).toEqual(pairs.map(([, output]) => output));
  });
});

describe("input", () => {
  test.each([
    ["(read-int)", "12x", "is not an Int"],
    ["(read-int)", "1.5", "is not an Int"],
    ["(read-int)", "-", "is not an Int"],
    ["(read-int)", "9223372036854775808", "does not fit in an Int"],
    ["(read-int)", " \n", "has ended"],
    ["(read-float)", "1e", "is not a Float"],
    ["(read-float)", ".", "is not a Float"],
    ["(read-bool)", "#tru", "is not a Bool"],
    ["(read-bool)", "true", "is not a Bool"],
    ["(read-line)", Buffer.from("\uFEFFa\ud83db", "utf16le"), "is not valid UTF-16"],
    ["(read-line)", Buffer.from("\uFEFFa\ud83d", "utf16le"), "is not valid UTF-16"],
    ["(read-line)", Buffer.from("\uFEFF\ude00", "utf16le").swap16(), "is not valid UTF-16"],
    ["(read-line)", Buffer.from([0xff, 0xfe, 0x61]), "is not valid UTF-16"],
    ["(read-line)", Buffer.from([0xfe, 0xff, 0x00]), "is not valid UTF-16"],
    ["(read-line)", Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), "is UTF-32, and must be UTF-8 or UTF-16"],
    ["(read-line)", Buffer.from([0xff, 0xff]), "is not valid UTF-8"],
    ["(read-line)", Buffer.from([0x61, 0xff, 0xfe]), "is not valid UTF-8"],
    ["(read-char)", Buffer.from([0xe9, 0x20]), "is not valid UTF-8"],
    ["(read-char)", Buffer.from([0xed, 0xa0, 0x80]), "is not valid UTF-8"],
  ])("%s refuses %j", async (program, input, reason) => {
    expect(await run(program, { input })).toMatchObject({
      exit: 4,
      err: `test.gtlc:1:1: run-time error: the input ${reason}\n`,
    });
  });

  test("may have a byte-order mark and CRLF, and arrive a byte at a time", async () => {
    const wasm = await compile(
      "(tuple (read-int) (read-char) (read-int) (read-char) (read-char) (read-bool) (read-float))",
    );
    const { out } = runWasm(wasm, { input: "\uFEFF-9223372036854775808,+7\r\n😀\u00a0#false 2.5", chunk: 1 });
    expect(out).toBe("(tuple -9223372036854775808 #\\, 7 #\\newline #\\😀 #f 2.5)\n");
  });

  test.each([
    ["little", (bytes) => bytes],
    ["big", (bytes) => bytes.swap16()],
  ])("may be %s-endian UTF-16, split at any byte", async (_, order) => {
    const text = "(tuple (read-int) (read-char) (read-line) (read-line) (read-line))";
    const wasm = await compile(text);
    const input = order(Buffer.from("\uFEFF-12\r\né😀\u0a0dÿ\r\nlast", "utf16le"));
    const wanted = '(tuple -12 #\\newline (Some "é😀\u0a0dÿ") (Some "last") (None))\n';
    for (let chunk = 1; chunk <= input.length; chunk++) expect(runWasm(wasm, { input, chunk }).out).toBe(wanted);
    expect((await runOn("S", text, { input })).out).toBe(wanted);
    expect((await run("(read-line)", { input: input.subarray(0, 2) })).out).toBe("(None)\n");
  });
});

test("output longer than the buffer arrives whole", async () => {
  const { out } = await run("(repeat (i 0 100000) (display-char #\\λ))");
  expect(out).toBe("λ".repeat(100000));
});

test("a long chain prints without a deep stack", async () => {
  const { out } = await run("(repeat (i 0 200000) (rest : Dyn ()) (box rest))");
  expect(out).toBe(`${"#&".repeat(200000)}()\n`);
});

test("time and the timer report on standard error", async () => {
  const { out, err } = await run("(time (+ 1 2)) (timer-start) (timer-stop) (timer-report)");
  expect(out).toBe("3\n");
  expect(err).toMatch(/^(time \(sec\): \d+\.\d{6}\n){2}$/);
});
