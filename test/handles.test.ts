/** The ABI of handles without the loader: the module itself must keep a host from breaking a type. */
import { expect, test } from "vitest";
import { MemoryStreams } from "../compiler/host/memory-streams.js";
import { Exit, wasiImports } from "../compiler/host/wasi.js";
import { compile } from "../compiler/index.js";

const { wasm } = await compile(`(module m (exports size code truth cell)
  (define (size [xs : (List String)]) : Int (match xs [(Nil) 0] [(Cons s _) (string-length s)]))
  (define (code [c : Char]) : Int (char->int c))
  (define (truth [b : Bool]) : Bool (not (not b)))
  (define cell : (Ref Int) (box 7)))`);

async function load() {
  const streams = new MemoryStreams("");
  const imports = { ...wasiImports(streams, () => exports.memory), onecast: { call: () => 0 } };
  const { exports } = (await WebAssembly.instantiate(wasm, imports)).instance;
  const m = Object.fromEntries(Object.entries(exports).map(([name, value]) => [name.replace("onecast_", ""), value]));
  const fill = (...words) => {
    const address = m.buffer(words.length);
    new Uint32Array(m.memory.buffer, address, words.length).set(words);
    return m;
  };
  const failureOf = (action) => {
    try {
      action();
    } catch (error) {
      if (error instanceof Exit) return `${error.code} ${streams.text().err}`;
      throw error;
    }
  };
  return { m: { ...m, fill }, failureOf };
}

const list = (m, first) => m.fill(first, m.fill().construct(0, 0, 0)).construct(0, 1, 0);

test("a host builds values and takes them apart", async () => {
  const { m } = await load();
  m._initialize();
  expect(m.size(list(m, m.fill(0x61, 0x1d538).string()))).toBe(2n);
  expect([m.kind(m.cell()), m.to_int(m.get(m.cell(), 0, 0)), m.truth(5)]).toEqual([11, 7n, 1]);
});

test("each kind has the number that the manual gives it", async () => {
  const { m } = await load();
  m._initialize();
  const holding = () => m.fill(m.int(1n));
  const scalars = [m.int(1n), m.int(2n ** 60n), m.float(1), m.bool(1), m.char(0x61), m.fill().tuple()];
  expect(scalars.map(m.kind)).toEqual([0, 0, 1, 2, 3, 4]);
  const objects = [holding().box(), holding().vector(), m.fill().construct(0, 0, 0), m.fill().string()];
  expect(objects.map(m.kind)).toEqual([11, 12, 14, 15]);
  expect([m.function(10_000), holding().tuple()].map(m.kind)).toEqual([(10_000 << 4) | 9, (1 << 4) | 10]);
});

test.each([
  ["an element of another type", (m) => m.size(list(m, m.int(1n))), /^3 .*blame \(negative\) "size"/],
  ["a write of another type", (m) => m.set(m.cell(), 0, m.float(1)), /^3 .*blame \(negative\) "cell"/],
  ["a Char that is no scalar value", (m) => m.code(0xd800), /^3 .*blame \(negative\) "code"/],
  ["a handle that it never had", (m) => m.size(12345), /^2 onecast: the host used a handle/],
  ["one handle twice", (m) => m.fill(...Array(2).fill(m.int(1n))).tuple(), /^2 onecast: the host used a handle/],
  ["a value as another kind", (m) => m.text(m.int(1n)), /^2 .*another kind/],
  ["an index out of range", (m) => m.get(m.cell(), 1, 0), /^2 .*out of range/],
  ["an unknown constructor", (m) => m.fill().construct(0, 2, 0), /^2 .*constructor/],
  ["an unknown port", (m) => m.fill().construct(0, 0, 9), /^2 .*port/],
  ["too few fields", (m) => m.fill().construct(0, 1, 0), /^2 .*number of fields/],
  ["a second start", (m) => m._initialize(), /^2 .*start the module once/],
])("a host that uses %s is stopped, and can recover", async (_, misuse, report) => {
  const { m, failureOf } = await load();
  m._initialize();
  expect(failureOf(() => misuse(m))).toMatch(report);
  m.recover(0);
  expect(m.size(list(m, m.fill(0x61).string()))).toBe(1n);
});

test("an export cannot be called before the start", async () => {
  const { m, failureOf } = await load();
  expect(failureOf(() => m.code(0x61))).toMatch(/^2 .*start the module/);
});
