/** Damaged programs and damaged modules, from sound ones. Each must get a result or a diagnostic. */
import fs from "node:fs";
import { frontEnd } from "../../compiler/compile.js";
import { listCasts } from "../../compiler/front/check/casts.js";
import { decodeSource } from "../../compiler/front/syntax/decode.js";
import { calculusFor } from "../../compiler/reference/calculus.js";
import { CompileError } from "../../compiler/report/diagnostic.js";
import { Renderer } from "../../compiler/report/render.js";
import { Source } from "../../compiler/report/source.js";
import { FromChoices } from "./choices.js";
import { BUILDS, evaluate, loweredWith } from "./engines.js";

const TOKEN = /"(?:[^"\\]|\\.)*"|[()[\]]|[^\s()[\]]+/g;

const WORDS =
  `( ) [ ] () : -> Dyn Int Bool Unit String _ x X 0 -1 2.5 #t "s" #\\a else lambda define let letrec match ann if list
tuple tuple-proj box unbox mbox MRef Ref Vect Tuple List Rec All Exists Refine #:like #:from #:when #:answer #:forall define-data
define-type inst tlambda pack unpack shift reset error is? module imports exports extern Cons Nil Some map #; #| |# " # \\ '`.split(
    /\s+/,
  );

/** Where the datum that starts at a token ends. */
function endOf(tokens, start) {
  let [at, depth] = [start, 0];
  do depth += "([".includes(tokens[at]) ? 1 : ")]".includes(tokens[at]) ? -1 : 0;
  while (++at < tokens.length && depth > 0);
  return at;
}

const TYPES = [
  "Dyn",
  "Dyn",
  "(List Dyn)",
  "(Dyn -> Dyn)",
  "(All (X) Dyn)",
  "(MRef Dyn)",
  "(Refine [v : Dyn] #t)",
  "(Refine [v : Int] (> v 0))",
];

function sortOf(tokens, at) {
  const letter = (token = "") => token[0]?.replace(/[A-Z]/, "A").replace(/[a-z]/, "a").replace(/\d/, "0");
  return tokens[at] === "(" ? `(${letter(tokens[at + 1])}` : letter(tokens[at]);
}

function mutateBytes(choices, bytes) {
  const at = choices.below(bytes.length);
  const changed = Uint8Array.from(bytes);
  return choices.weighted([
    [6, () => changed.with(at, choices.below(256))],
    [3, () => changed.with(at, bytes[at] ^ (1 << choices.below(8)))],
    [1, () => changed.slice(0, at)],
    [1, () => changed.copyWithin(at, choices.below(bytes.length))],
  ]);
}

/** Most changes keep the brackets balanced, so that they get past the reader. */
function mutatedSource(choices, texts) {
  const tokensOf = (text) => text.replace(/^\s*;.*$|\s;\s.*$/gm, "").match(TOKEN) ?? ["0"];
  const datumIn = (tokens) => {
    const starts = [...tokens.keys()].filter((i) => !")]".includes(tokens[i]));
    const start = starts.length > 0 ? choices.pick(starts) : 0;
    return [start, endOf(tokens, start)];
  };
  let tokens = tokensOf(choices.pick(texts));
  for (let edits = 1 + choices.below(2); edits > 0; edits--) {
    const [start, end] = datumIn(tokens);
    const [own, other] = [tokens.slice(start, end), choices.chance(80) ? tokens : tokensOf(choices.pick(texts))];
    // One of the same sort, by its first letter, is likelier to get past the checker too.
    const alike = [...other.keys()].filter((i) => sortOf(other, i) === sortOf(tokens, start));
    const replacement = choices.weighted([
      [alike.length > 0 ? 20 : 0, () => [choices.pick(alike)].flatMap((i) => other.slice(i, endOf(other, i)))],
      [/^[A-Z]/.test(own[Number(own.length > 1)]) ? 15 : 0, () => [choices.pick(TYPES)]],
      [2, () => []],
      [6, () => other.slice(...datumIn(other))],
      [3, () => [choices.pick(WORDS)]],
      [2, () => ["Dyn"]],
      [1, () => [...own, ...own]],
      [1, () => ["(", choices.pick(WORDS), ...own, ")"]],
      [1, () => ["(", "ann", ...own, "Dyn", ")"]],
    ]);
    tokens = tokens.toSpliced(start, end - start, ...replacement);
  }
  const bytes = new TextEncoder().encode(tokens.join(" ") || " ");
  return choices.chance(8) ? mutateBytes(choices, bytes) : bytes;
}

/** A fast-check arbitrary for { bytes, dialect }, from the test programs. */
export function mutatedSources() {
  const names = fs.readdirSync("test/programs", { recursive: true }).filter((name) => name.endsWith(".gtlc"));
  const texts = names.sort().map((name) => fs.readFileSync(`test/programs/${name}`, "utf8"));
  const dialects = [{}, {}, {}, { semantics: "transient" }, { references: "monotonic" }];
  return new FromChoices(
    (choices) => ({ bytes: mutatedSource(choices, texts), dialect: choices.pick(dialects) }),
    ({ bytes }) => bytes.length,
  );
}

function accepted(bytes, dialect) {
  try {
    return frontEnd(decodeSource("test.gtlc", bytes), undefined, dialect);
  } catch (error) {
    if (!(error instanceof CompileError) || error.diagnostics.length === 0) throw error;
    const shown = new Renderer(() => new Source("", new TextDecoder().decode(bytes))).diagnostics(error.diagnostics);
    if (/undefined|\[object/.test(shown)) throw new Error(`a garbled message: ${shown}`);
    return undefined;
  }
}

/** Gives whether the program was accepted. Anything thrown is a fault. */
export function checkSource(bytes, dialect) {
  const program = accepted(bytes, dialect);
  if (!program) return false;
  listCasts(program.term);
  evaluate(program.term, calculusFor(program, "B"), 500);
  for (const [, flags] of BUILDS.slice(0, 2)) loweredWith(program, flags);
  return true;
}

export function mutatedModule(choices, wasm) {
  const once = mutateBytes(choices, wasm);
  return once.length > 0 && choices.chance(30) ? mutateBytes(choices, once) : once;
}
