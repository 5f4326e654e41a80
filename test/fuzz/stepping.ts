/** The properties of single reductions: preservation, progress and lockstep. */
import assert from "node:assert/strict";
import { termToC, termToT } from "../../compiler/ir/calculi/translate.js";
import { childrenOf } from "../../compiler/ir/calculi/walk.js";
import { assertWellTyped } from "../../compiler/ir/calculi/well-typed.js";
import { UNIT } from "../../compiler/ir/types/type.js";
import { calculusNamed } from "../../compiler/reference/calculus.js";
import { Engine } from "../../compiler/reference/engine.js";
import { Readback } from "../../compiler/reference/readback.js";
import { memoryStreams } from "../support/in-process.js";

const MOST_VALUES = 300;

/** The terms are compared after each of the first steps, and then now and again. Rules are compared at every step. */
function isInspected(step) {
  return step < 12 || step % 13 === 0;
}

function sameTerm(a, b) {
  const facts = (t) => [t.kind, t.type, t.value, t.variable?.name, t.operator, t.index, t.cast?.through ?? t.cast];
  const [ours, theirs] = [childrenOf(a), childrenOf(b)];
  return (
    facts(a).every((fact, i) => Object.is(fact, facts(b)[i])) &&
    ours.length === theirs.length &&
    ours.every((child, i) => sameTerm(child, theirs[i]))
  );
}

/** The rules that stand for each other. */
const COUNTERPARTS = { BASE: "ID", STAR: "ID", GROUND: "SEQUENCE", EXPAND: "SEQUENCE", COMPOSE: "MEET" };

/** A machine that is stuck throws, so running to an end is progress. */
function assertLockstep(program, names, translate, mostSteps) {
  const calculi = names.map(calculusNamed);
  const engines = calculi.map((calculus) => new Engine(program, calculus, "", memoryStreams()));
  for (let step = 0; step < mostSteps; step++) {
    const rules = engines.map((engine) => engine.step() ?? engine.stop?.rule);
    if (translate)
      assert.equal(COUNTERPARTS[rules[0]] ?? rules[0], rules[1], `${names} take different steps at ${step}`);
    assert.equal(engines[0].stop?.reason.kind, engines.at(-1).stop?.reason.kind);
    if (!rules[0] || engines[0].stop) return;
    if (!isInspected(step)) continue;
    const [first, second] = engines.map(({ machine }, i) => {
      const reader = new Readback(MOST_VALUES);
      const term = reader.state(machine.focus, machine.frames);
      assertWellTyped(term, calculi[i].typing, (variable) => reader.stored.has(variable));
      assert(term.type === UNIT, "a step changed the program's type");
      return term;
    });
    if (translate) assert(sameTerm(translate(first), second), `${names} differ after step ${step}`);
  }
}

/** Beyond the core there are only λB and λS, so each runs alone. */
export function assertStepwiseProperties(program, mostSteps, isCore) {
  assertLockstep(program, ...(isCore ? [["B", "C"], termToC] : [["B"], undefined]), mostSteps);
  assertLockstep(program, ...(isCore ? [["S", "T"], termToT] : [["S"], undefined]), mostSteps);
}

export function assertPreservation(program, mostSteps) {
  assertLockstep(program, ["B"], undefined, mostSteps);
}
