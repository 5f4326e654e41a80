/** The reductions of `shift` and `reset`. Only λB has them: the other calculi get the program after the CPS transformation. */

import { apply, lambda, type Term, type TermOf, use } from "../../ir/calculi/term.js";
import { functionType, resultOf, type Type } from "../../ir/types/type.js";
import { type Part, withCast } from "../../reference/reduction.js";
import type { State } from "../../reference/state.js";
import {
  asTerm,
  Bindings,
  type CastValue,
  type EvaluationFrame,
  type ExtensionValue,
  type Value,
} from "../../reference/value.js";
import { answersOf } from "./types.js";

type Continuation<C> = ExtensionValue<C> & { readonly kind: "continuation" };

function resetOf<C>(body: Term<C>, type: Type): Term<C> {
  return { kind: "reset", type, body };
}

/** (reset F[(shift k M)])  ⟶  (reset M[k := (lambda (x) (reset F[x]))]) */
export function captureContinuation<C>(
  state: State<C>,
  { variable, body }: TermOf<C, "shift">,
  environment: Bindings<C>,
): string {
  const delimiter = state.frames.findLastIndex(({ term }) => term.kind === "reset");
  const frames = state.frames.slice(delimiter + 1);
  for (const _ of frames) state.pop();
  state.evaluate(body, new Bindings(environment).set(variable, { kind: "continuation", type: variable.type, frames }));
  return "SHIFT";
}

/** A continuation may be called again, so its frames go on as copies. */
export function resumeContinuation<C>(state: State<C>, { frames, type }: Continuation<C>, value: Value<C>): string {
  state.push({ term: resetOf(asTerm(value), resultOf(type)), environment: state.empty, values: [], next: 0 });
  for (const frame of frames)
    state.push({ ...frame, environment: frame.environment.copy(), values: [...frame.values] });
  state.focus = value;
  return "β";
}

/**
 * (lambda (x) (reset F[x]))
 * @param fill puts a term in the hole of some frames
 */
export function continuationAsTerm<C>(
  { frames, type }: Continuation<C>,
  fill: (frames: readonly EvaluationFrame<C>[], hole: Term<C>) => Term<C>,
): Term<C> {
  const x = { name: "x", type: type.parts[0] };
  return lambda([x], resetOf(fill(frames, use(x)), resultOf(type)));
}

/** The rest of R_WRAP, for a cast with answer types:   (shift k ((reset ((k M) : α′ ⇒¬p α)) : β ⇒p β′)) */
export function castAnswers<C>(call: Term<C>, proxy: CastValue<C>, [before, after]: readonly Part<C>[]): Term<C> {
  const [continuationGives] = answersOf(proxy.type);
  const [, reachesReset] = answersOf(proxy.subject.type);
  const variable = { name: "k", type: functionType([call.type], continuationGives) };
  const resumed = withCast(apply<C>(use(variable), [call]), before);
  return { kind: "shift", type: call.type, variable, body: withCast(resetOf(resumed, reachesReset), after) };
}
