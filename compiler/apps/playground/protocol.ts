/** What the page asks of a worker. A job depends on no earlier one, so a worker can be ended at any time. */
import type { ExplainedCast } from "../../front/check/casts.js";
import type { Ending } from "../../host/command.js";
import type { CalculusName, Stage } from "../../options.js";
import type { Diagnostic } from "../../report/diagnostic.js";
import type { Draft } from "./draft.js";

export const FILE = "main.gtlc";

/** The stepper goes no further, since it reaches each step by running from the start. */
export const MOST_STEPS = 100_000;

export interface CastRow extends ExplainedCast {
  /** In λS. A projection from a tuple of unknown length has none. */
  readonly coercion?: string;
}

export interface Step {
  readonly index: number;
  /** The rule that gave this term, and the term that it was applied to. The start has neither. */
  readonly rule?: string;
  readonly before?: string;
  readonly term: string;
  readonly pendingCasts: number;
  readonly output: string;
  readonly isLast: boolean;
}

export interface Series {
  /** How many casts are pending at the start, and after each step. */
  readonly pending: readonly number[];
  readonly hasEnded: boolean;
}

/** Each job's input and result. */
export interface Jobs {
  check(input: { text: string }): readonly Diagnostic[];
  casts(input: { text: string }): readonly CastRow[];
  stage(input: { text: string; stage: Stage; optimize: boolean }): string;
  build(input: { text: string; optimize: boolean }): Uint8Array<ArrayBuffer>;
  run(input: { wasm: Uint8Array<ArrayBuffer>; input: string }): Ending & { readonly milliseconds: number };
  step(input: Draft & { calculus: CalculusName; index: number; width: number }): Step;
  plot(input: Draft & { steps: number }): { readonly B: Series; readonly S: Series };
}

export type InputOf<Name extends keyof Jobs> = Parameters<Jobs[Name]>[0];
export type ResultOf<Name extends keyof Jobs> = ReturnType<Jobs[Name]>;

export interface Request<Name extends keyof Jobs = keyof Jobs> {
  readonly name: Name;
  readonly input: InputOf<Name>;
}

/** A piece of output, or a note from the playground about it. */
export interface Written {
  readonly kind: "stdout" | "stderr" | "note";
  readonly text: string;
}

/** Jobs are answered in the order of asking, each by any amount of output and then one of the other three. */
export type Reply =
  | Written
  | { readonly kind: "done"; readonly result: unknown }
  | { readonly kind: "rejected"; readonly diagnostics: readonly Diagnostic[] }
  | { readonly kind: "failed"; readonly message: string };
