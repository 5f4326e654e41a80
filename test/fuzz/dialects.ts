/** What must hold of a generated program under transient checks, and with monotonic references. */
import assert from "node:assert/strict";
import { crossedTypes } from "../../compiler/ir/calculi/survey.js";
import { isMonotonic } from "../../compiler/ir/types/type.js";
import { calculusFor } from "../../compiler/reference/calculus.js";
import { CompileError } from "../../compiler/report/diagnostic.js";
import { programOf } from "../support/in-process.js";
import { assertNotSafe, BUILDS, compiledOutcomes, evaluate, MOST_STEPS } from "./engines.js";
import { allowedBlame } from "./freedom.js";

const REFUSALS = /transient semantics has no|cannot be cast, since|none can hold a type variable/;

function admitted(text, dialect) {
  try {
    return programOf(text, undefined, dialect);
  } catch (error) {
    if (error instanceof CompileError && REFUSALS.test(error.message)) return undefined;
    throw error;
  }
}

function run(program, name, mostSteps) {
  return evaluate(program.term, calculusFor(program, name), mostSteps);
}

function assertGuarantee(looser, dialect, outcome) {
  const loosened = looser && outcome.exit === 0 && admitted(looser, dialect);
  if (loosened)
    assert.deepEqual(
      run(loosened, "B")?.outcome,
      outcome,
      `loosening changed the result under ${JSON.stringify(dialect)}`,
    );
}

/** @param guarded the outcome under guarded casts */
export function checkTransient(text, looser, guarded) {
  const dialect = { semantics: "transient" };
  const program = admitted(text, dialect);
  const { outcome, label } = (program && run(program, "B", 5 * MOST_STEPS)) ?? {};
  if (!outcome) return {};
  if (guarded.exit === 0) assert.deepEqual(outcome, guarded, "transient checks changed a successful result");
  const suspectsIn = ({ report }) => report.match(/^ {2}test.*/gm) ?? [];
  const start = (got) => ({ ...got, report: got.report.split(/\n(?:The casts|No cast)/)[0] });
  // With no host, some cast is always responsible.
  if (outcome.exit === 3) assert(suspectsIn(outcome).length > 0, `no cast is blamed: ${outcome.report}`);
  for (const [name, got] of [["λS", run(program, "S").outcome], ...compiledOutcomes(program, BUILDS.slice(0, 2))]) {
    const message = `transient: ${name} gives ${JSON.stringify(got)}, λB ${JSON.stringify(outcome)}`;
    assert.deepEqual(start(got), start(outcome), message);
    // Compiled code may make one object of two that cannot be told apart, which then has both histories.
    assert(
      suspectsIn(outcome).every((cast) => suspectsIn(got).includes(cast)),
      message,
    );
  }
  assertGuarantee(looser, dialect, outcome);
  return { transient: true, suspects: label?.isCheck === true };
}

export function checkMonotonic(text, looser) {
  const dialect = { references: "monotonic" };
  const program = /box|vector|Ref\b|Vect/.test(text) && admitted(text, dialect);
  const { outcome, label } = (program && run(program, "B", MOST_STEPS)) || {};
  if (!outcome) return {};
  // Compiled code goes through a cell's types one by one, where λB takes their meet, so it may word a failure otherwise.
  const culprit = (report) => report.split(": expected")[0];
  const allowed = label ? [...allowedBlame(program.term, program.boundary.hasControl, true)].map(culprit) : [];
  for (const [name, got] of [["λS", run(program, "S").outcome], ...compiledOutcomes(program, BUILDS.slice(0, 2))]) {
    const report = allowed.includes(culprit(got.report)) ? outcome.report : got.report;
    assert.deepEqual(
      { ...got, report },
      outcome,
      `monotonic: ${name} gives ${JSON.stringify(got)}, λB ${JSON.stringify(outcome)}`,
    );
  }
  if (label) assertNotSafe(program.term, label);
  assertGuarantee(looser, dialect, outcome);
  return { monotonic: true, refines: [...crossedTypes(program.term)].some(isMonotonic) };
}
