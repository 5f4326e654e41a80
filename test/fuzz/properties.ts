/** All that must hold of one generated program. */
import assert from "node:assert/strict";
import { withoutControl } from "../../compiler/extensions/control/cps.js";
import { termToC } from "../../compiler/ir/calculi/translate.js";
import { termBackToB, termBackToS } from "../../compiler/ir/calculi/translate-back.js";
import { calculusNamed } from "../../compiler/reference/calculus.js";
import { programOf } from "../support/in-process.js";
import { checkMonotonic, checkTransient } from "./dialects.js";
import { assertNotSafe, BUILDS, compiledOutcomes, evaluate, MOST_STEPS } from "./engines.js";
import { allowedBlame } from "./freedom.js";
import { assertPreservation, assertStepwiseProperties } from "./stepping.js";
import { assertSameInSystemF } from "./system-f.js";

function termWithoutControl({ term, boundary }) {
  return boundary.hasControl ? withoutControl(term, boundary) : term;
}

const MOST_STEPS_COMPARED = 400;

/** Throws if a property fails. Otherwise gives what kind of program it was, or nothing if it was passed over. */
export function checkProgram({ text, looser, isStrict }) {
  const accepted = programOf(text);
  const { term: direct } = accepted;
  const isPolymorphic = accepted.features.firstUse("polymorphism") !== undefined;
  const hasContracts = accepted.features.firstUse("contracts") !== undefined;
  const isCore = !isPolymorphic && !hasContracts;
  // The slowest checks are made on a third of the programs.
  const isThorough = text.length % 3 === 0;
  const reference = evaluate(direct, calculusNamed("B"), MOST_STEPS);
  if (!reference) return undefined;
  const { outcome, label } = reference;
  const run = (term, name) => evaluate(term, calculusNamed(name))?.outcome;
  const { hasControl } = accepted.boundary;
  const program = termWithoutControl(accepted);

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
    agrees("λT translated back to λS", evaluate(program, { ...calculusNamed("S"), fromB: () => fromT })?.outcome);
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
  for (const [name, got] of compiledOutcomes(accepted, BUILDS.slice(0, isThorough ? 3 : 2), kinds)) agrees(name, got);
  if (isThorough) assertStepwiseProperties(program, MOST_STEPS_COMPARED, isCore);
  if (isThorough && hasControl) assertPreservation(direct, MOST_STEPS_COMPARED);
  if (label) assertNotSafe(direct, label);
  if (isStrict) assertSameInSystemF(program, outcome);
  // Loosening may change a type argument, or take away a `#:like` type, and those are part of the meaning.
  const canLoosen = !isPolymorphic && !text.includes("#:like") && !text.includes("#:from");
  Object.assign(kinds, checkTransient(text, canLoosen && looser, outcome), checkMonotonic(text, canLoosen && looser));
  if (!canLoosen) return kinds;
  // The gradual guarantee: the looser program is accepted, and gives any successful result too.
  const loosened = termWithoutControl(programOf(looser));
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
    return `${programs} programs passed: ${blame}, ${percent("composes")} compose at run time, ${percent("polymorphic")} are polymorphic (${percent("seals")} with seals, ${percent("systemF")} fully typed), ${percent("contracts")} have contracts (${percent("breach")} break one), ${percent("control")} have control, ${percent("transient")} ran with transient checks (${percent("suspects")} fail one), ${percent("monotonic")} with monotonic references (${percent("refines")} cast one); ${passedOver} passed over`;
  }
}
