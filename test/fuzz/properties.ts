/** All that must hold of one generated program. */
import assert from "node:assert/strict";
import { isSafeCast } from "../../compiler/calculi/safety.js";
import { block, forEachTerm, UNIT_TERM } from "../../compiler/calculi/term.js";
import { termToC } from "../../compiler/calculi/translate.js";
import { termBackToB, termBackToS } from "../../compiler/calculi/translate-back.js";
import { typesRefined } from "../../compiler/calculi/typing.js";
import { assertWellTyped } from "../../compiler/calculi/well-typed.js";
import { withoutControl } from "../../compiler/control/cps.js";
import { calculusNamed } from "../../compiler/evaluate/calculus.js";
import { Engine } from "../../compiler/evaluate/engine.js";
import { statementsIn } from "../../compiler/lower/closed.js";
import { lower } from "../../compiler/lower/lower.js";
import { optimize } from "../../compiler/optimize/optimize.js";
import { DEFAULT_OPTIONS } from "../../compiler/options.js";
import { toMonomorphic } from "../../compiler/pipeline.js";
import { groundOf } from "../../compiler/types/type.js";
import { emitBinary } from "../../compiler/wasm/link.js";
import { assertClosedWellTyped } from "../support/closed-typing.js";
import { memoryStreams, programOf, runWasm, visible } from "../support/in-process.js";
import { allowedBlame } from "./freedom.js";
import { assertPreservation, assertStepwiseProperties } from "./stepping.js";
import { assertSameInSystemF } from "./system-f.js";

/** A program that takes λB longer may be one that never ends, and is passed over. */
const MOST_STEPS = 20_000;
const MOST_STEPS_COMPARED = 400;

/** The outcome under a calculus, or nothing if that takes too many steps. */
function evaluate(program, calculus, mostSteps) {
  const streams = memoryStreams();
  const engine = new Engine(program, calculus, "test.gtlc", streams);
  for (let steps = 0; engine.step(); steps++) if (steps > mostSteps) return undefined;
  const { exitCode } = engine.finish();
  const { label, isShown } = engine.stop?.reason.cause ?? {};
  return { outcome: visible({ ...streams.text(), exit: exitCode }), label, isBreach: isShown === true };
}

const BUILDS = [
  ["-O0", { optimize: false }],
  ["-O2", {}],
  ["-O2 without flow analysis", { refineTypes: false }],
];

/** Signs in the closed form that an optimisation has been at work, so that a run can show that it reaches each. */
export const OPTIMISATIONS = {
  "a box in a local": (op) => op.kind === "assign",
  "a dropped bounds check": (op) => op.operator === "vector-ref" && !op.span,
  "a known layout under a tag": (op) => op.kind === "inject" && groundOf(op.subject.type) !== op.subject.type,
  "a field of such a layout": (op) => op.layout !== undefined,
  "a proxy for numbers": (op) => op.coercion?.kind === "Vect" && op.coercion.parts[1].ground?.kind === "Int",
  "a call of a closure": (op) => op.kind === "call" && !op.code,
};

function compile(program, flags, kinds) {
  const options = { ...DEFAULT_OPTIONS, ...flags };
  const steps = optimize(toMonomorphic(program).term, options);
  assertWellTyped(block(steps, UNIT_TERM), typesRefined);
  const lowered = lower(steps, options.optimize);
  assertClosedWellTyped(lowered.program);
  const operations = [...lowered.program.bodies.values()]
    .flatMap(statementsIn)
    .flatMap(({ operation }) => operation ?? []);
  for (const [name, isSign] of Object.entries(OPTIMISATIONS)) kinds[name] ||= operations.some(isSign);
  kinds.seals ||= kinds.polymorphic && lowered.proxies.isExtended;
  return emitBinary(lowered, "test.gtlc", options);
}

/** Proposition 6 */
function assertNotSafe(program, label) {
  forEachTerm(program, ({ kind, cast }) => {
    if (
      (kind !== "cast" && kind !== "keyed") ||
      cast.isPart ||
      cast.label !== (label.positive ? label : label.complement)
    )
      return;
    assert(!isSafeCast(cast, label), "a label that is statically safe was blamed");
  });
}

/** Throws if a property fails. Otherwise gives what kind of program it was, or nothing if it was passed over. */
export function checkProgram({ text, looser, isStrict }) {
  const accepted = programOf(text);
  const { term: direct } = accepted;
  const isPolymorphic = accepted.features.firstUse("polymorphism") !== undefined;
  const hasContracts = accepted.features.firstUse("contracts") !== undefined;
  const isCore = !isPolymorphic && !hasContracts;
  const reference = evaluate(direct, calculusNamed("B"), MOST_STEPS);
  if (!reference) return undefined;
  const { outcome, label } = reference;
  const run = (term, name) => evaluate(term, calculusNamed(name), 20 * MOST_STEPS)?.outcome;
  const { hasControl } = accepted.boundary;
  const program = withoutControl(accepted);

  const allowed = label ? allowedBlame(direct, hasControl) : new Set();
  const agrees = (name, got) => {
    const [first] = got?.report.split("\n") ?? [];
    const isFreeChoice = allowed.size > 1 && allowed.has(first);
    const report = isFreeChoice || (name.startsWith("λT") && got?.exit === 3) ? outcome.report : got?.report;
    assert.deepEqual(
      { ...got, report },
      outcome,
      `${name} gives ${JSON.stringify(got)}, λB ${JSON.stringify(outcome)}`,
    );
  };
  // Theorem 4 of the thesis
  if (hasControl) agrees("λB in CPS", run(program, "B"));
  agrees("λS", run(program, "S"));
  if (isCore) {
    assert.deepEqual(run(program, "C"), hasControl ? run(program, "B") : outcome);
    agrees("λT", run(program, "T"));
    agrees("λC translated back to λB", run(termBackToB(termToC(program)), "B"));
    const fromT = termBackToS(calculusNamed("T").fromB(program));
    agrees(
      "λT translated back to λS",
      evaluate(program, { ...calculusNamed("S"), fromB: () => fromT }, 20 * MOST_STEPS)?.outcome,
    );
  }
  const kinds = {
    blame: label !== undefined,
    positive: label?.positive === true,
    negative: label?.positive === false,
    polymorphic: isPolymorphic,
    systemF: isStrict,
    contracts: hasContracts,
    control: hasControl,
    breach: reference.isBreach,
  };
  for (const [build, flags] of BUILDS) {
    const wasm = compile(accepted, flags, kinds);
    for (const collectAlways of [false, true]) {
      const got = runWasm(wasm, { collectAlways });
      agrees(`Wasm at ${build}${collectAlways ? ", always collecting," : ""}`, visible(got));
      kinds.composes ||= got.statistics.compositions > 0;
    }
  }

  assertStepwiseProperties(program, MOST_STEPS_COMPARED, isCore);
  if (hasControl) assertPreservation(direct, MOST_STEPS_COMPARED);
  if (label) assertNotSafe(direct, label);
  if (isStrict) assertSameInSystemF(program, outcome);
  // Loosening may change a type argument, or take away a `#:like` type, and those are part of the meaning.
  if (isPolymorphic || text.includes("#:like") || text.includes("#:from")) return kinds;
  // The gradual guarantee: the looser program is accepted, and gives any successful result too.
  const loosened = withoutControl(programOf(looser));
  if (outcome.exit === 0) assert.deepEqual(run(loosened, "S"), outcome, "loosening changed the result");
  return kinds;
}

/** Counts the kinds of program that a run has met. */
export class Mix {
  counts = { programs: 0, blame: 0, positive: 0, negative: 0, composes: 0, passedOver: 0 };

  add(kinds) {
    this.counts[kinds ? "programs" : "passedOver"]++;
    for (const [kind, holds] of Object.entries(kinds ?? {}))
      this.counts[kind] = (this.counts[kind] ?? 0) + Number(holds);
  }

  share(kind) {
    return this.counts[kind] / this.counts.programs;
  }

  toString() {
    const percent = (kind) => `${(100 * this.share(kind)).toFixed(1)}%`;
    const blame = `${percent("blame")} end in blame (${percent("positive")} positive, ${percent("negative")} negative)`;
    const { programs, passedOver } = this.counts;
    return `${programs} programs passed: ${blame}, ${percent("composes")} compose at run time, ${percent("polymorphic")} are polymorphic (${percent("seals")} with seals, ${percent("systemF")} fully typed), ${percent("contracts")} have contracts (${percent("breach")} break one), ${percent("control")} have control; ${passedOver} passed over`;
  }
}
