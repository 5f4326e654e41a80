/** What `onecast/host` adds to a call of a first-order export. */
import { instantiate } from "../compiler/host/index.js";
import { compile, median } from "./tools.js";

const CALLS = 5_000_000;

/** One library, so that its exports share the loader's code as a user's would. Each call feeds the next. */
const EXPORTS = [
  { name: "add", type: "(Int Int -> Int)", params: "[a : Int] [b : Int]", body: "(+ a b)", start: "0n", rest: ", 1n" },
  {
    name: "halve",
    type: "(Float -> Float)",
    params: "[x : Float]",
    body: "(fl+ 1.0 (fl/ x 2.0))",
    start: "0.5",
    rest: "",
  },
  { name: "flip", type: "(Bool -> Bool)", params: "[b : Bool]", body: "(not b)", start: "true", rest: "" },
  {
    name: "mix",
    type: "(Float Float Float Float Int -> Float)",
    params: "[a : Float] [b : Float] [c : Float] [d : Float] [n : Int]",
    body: "(fl+ (fl* a b) (fl+ c (fl+ d (int->float n))))",
    start: "0.5",
    rest: ", 0.5, 1.5, 2.5, 3n",
  },
];

/** Median seconds for one call. */
export interface CallTimes {
  readonly type: string;
  readonly loaded: number;
  readonly raw: number;
}

/** Each function gets a loop of its own, so that no call site sees two. */
function timer(call: unknown, start: string, rest: string, label: string): () => number {
  const loop = new Function(
    "f",
    `/* ${label} */ let x = ${start}; for (let i = 0; i < ${CALLS}; i++) x = f(x${rest}); return x;`,
  );
  return () => {
    const before = performance.now();
    loop(call);
    return (performance.now() - before) / 1000 / CALLS;
  };
}

export async function timeCalls(rounds: number): Promise<CallTimes[]> {
  const definitions = EXPORTS.map(
    ({ name, type, params, body }) => `(define (${name} ${params}) : ${/(\w+)\)$/.exec(type)?.[1]} ${body})`,
  );
  const module = new WebAssembly.Module(
    await compile(`(module calls (exports ${EXPORTS.map(({ name }) => name).join(" ")}) ${definitions.join("\n")})`),
  );
  const unused = new Proxy({}, { get: () => () => 0 });
  const bare = new WebAssembly.Instance(module, { wasi_snapshot_preview1: unused }).exports;
  (bare._initialize as () => void)();
  const { exports } = await instantiate(module);
  const timers = EXPORTS.map(({ name, start, rest }) => [
    timer(exports[name], start, rest, `loaded ${name}`),
    timer(bare[name], start, rest, `raw ${name}`),
  ]);
  // The first round warms up.
  const samples = Array.from({ length: rounds + 1 }, () => timers.map((pair) => pair.map((time) => time()))).slice(1);
  return EXPORTS.map(({ type }, i) => {
    const [loaded, raw] = [0, 1].map((side) => median(samples.map((sample) => sample[i][side])));
    return { type, loaded, raw };
  });
}
