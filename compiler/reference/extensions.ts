/** Where the machine meets the extensions: their terms, their values and their operations. */

import { brokenContract, withBoundGuards } from "../extensions/contracts/evaluate.js";
import {
  captureContinuation,
  castAnswers,
  continuationAsTerm,
  resumeContinuation,
} from "../extensions/control/evaluate.js";
import { reduceAction } from "../extensions/monotonic/evaluate.js";
import { Sealing } from "../extensions/polymorphism/evaluate/sealing.js";
import { Histories } from "../extensions/transient/evaluate.js";
import type { ExtensionOperation } from "../ir/calculi/extension-forms.js";
import type { Label } from "../ir/calculi/label.js";
import { type ExtensionTerm, type Term, type TermOf, UNIT_TERM, type Variable } from "../ir/calculi/term.js";
import { isMonotonic } from "../ir/types/type.js";
import { present } from "../support/collections.js";
import type { Part, Reduction } from "./reduction.js";
import type { Rules } from "./rules.js";
import { showBriefly } from "./show.js";
import type { State } from "./state.js";
import type { AccessTerm, Store } from "./store.js";
import type { Bindings, CastValue, EvaluationFrame, ExtensionValue, Location, Value } from "./value.js";

/** Child `i` of a term, if it is one that is evaluated before the term itself reduces. */
export function operandOfExtension<C>(term: ExtensionTerm<C>, i: number): Term<C> | undefined {
  switch (term.kind) {
    case "shift":
    case "tlambda":
      return undefined;
    case "reset":
      return i === 0 ? term.body : undefined;
    case "inst":
    case "pack":
    case "unpack":
      return i === 0 ? term.subject : undefined;
    case "keyed":
      return term.keys[i];
  }
}

/** The call that WRAP has made, with any casts that its proxy has besides those on the arguments and the result. */
export function finishWrap<C>(call: Term<C>, proxy: CastValue<C>, otherParts: readonly Part<C>[]): Term<C> {
  return otherParts.length === 0 ? call : castAnswers(call, proxy, otherParts);
}

/** How the things inside a value are read back as terms. */
export interface Reader<C> {
  value(value: Value<C>): Term<C>;
  /** A name that stands for something that is not shown. */
  name(variable: Variable): Term<C>;
  fill(frames: readonly EvaluationFrame<C>[], hole: Term<C>): Term<C>;
}

export function readExtensionValue<C>(value: ExtensionValue<C>, reader: Reader<C>): Term<C> {
  switch (value.kind) {
    case "continuation":
      return continuationAsTerm(value, (frames, hole) => reader.fill(frames, hole));
    case "printer":
      return reader.name({ name: "print-rest", type: value.type });
    case "package":
      return { kind: "pack", type: value.type, hidden: value.hidden, subject: reader.value(value.content) };
  }
}

/** What the extensions keep for one run, and the reductions that need it. */
export class Extensions<C> {
  private readonly sealing?: Sealing<C>;
  private readonly histories = new Histories<C>();

  constructor(
    private readonly state: State<C>,
    private readonly rules: Rules<C>,
    private readonly store: Store<C>,
  ) {
    this.sealing = rules.seals && new Sealing(rules.seals);
  }

  /** Goes on from a term whose operands are values. Gives the rule, if that takes a reduction. */
  reduce(term: ExtensionTerm<C>, values: readonly Value<C>[], environment: Bindings<C>): string | undefined {
    const { state } = this;
    const [first] = values;
    switch (term.kind) {
      case "shift":
        return captureContinuation(state, term, environment);
      // (reset V)  ⟶  V
      case "reset":
        state.focus = first;
        return "RESET";
      case "tlambda":
        state.focus = { kind: "closure", type: term.type, lambda: term, environment };
        return undefined;
      case "pack":
        state.focus = { kind: "package", type: term.type, hidden: term.hidden, content: first };
        return undefined;
      case "inst":
      case "unpack": {
        const sealing = present(this.sealing, "rules for seals");
        const next = term.kind === "inst" ? sealing.instantiate(term, first) : sealing.unpack(term, first, environment);
        state.evaluate(next.term, next.environment ?? state.empty);
        return next.rule;
      }
      case "keyed":
        return state.evaluate(withBoundGuards(term, values, this.rules), environment);
    }
  }

  /** Calls a function that is neither a `lambda` nor a proxy, and gives the rule. */
  call(callee: Value<C>, [argument]: readonly Value<C>[]): string {
    if (callee.kind === "continuation") return resumeContinuation(this.state, callee, argument);
    if (callee.kind === "printer") return this.state.contract({ rule: "PRINT", result: callee.resume(argument) });
    throw new Error(`stuck: a ${callee.kind} is not a function`);
  }

  operate(term: TermOf<C, "operate"> & ExtensionOperation, args: readonly Value<C>[]): Reduction<C> {
    switch (term.operator) {
      case "refute":
        return brokenContract(term.label, term.text, showBriefly(args[0], this.rules));
      // There is no host to hand anything to.
      case "bridge":
      case "control-bridge":
        return { rule: "EXPORT", result: UNIT_TERM };
      case "history":
        return { rule: "HISTORY", result: this.histories.reduce(term.action, args) };
      case "monotonic":
        return reduceAction(term, args, this.store);
    }
  }

  /** An access to a box or a vector that has a type of its own, if that needs a cast. */
  access(term: AccessTerm<C>, location: Location<C>, rest: readonly Value<C>[]): Reduction<C> | undefined {
    return isMonotonic(location.type) ? this.rules.accessCell?.(term, location, rest, this.store) : undefined;
  }

  /** The casts that may be responsible for a failed check with this label, on this value. */
  suspects(label: Label, value: Value<unknown>): Label[] {
    return this.histories.suspects(label, value.type);
  }
}
