/**
 * Copies each top-level polymorphic function for the types that it is used at, if no cast in it could see a seal.
 * That covers the standard library. Takes and gives λB; specialise.ts does the same for λS, with seals.
 */

import { type Cast, castIfNeeded } from "../../ir/calculi/blame.js";
import { mapTypes } from "../../ir/calculi/substitute.js";
import { castsIn } from "../../ir/calculi/survey.js";
import {
  asLetrec,
  type Definition,
  define,
  located,
  type Term,
  type TermOf,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { bindersOf, forEachTerm, mapChildren } from "../../ir/calculi/walk.js";
import { freeIn, open, repeatedFor, replace, substitution } from "../../ir/types/binders.js";
import { DYN, type Type } from "../../ir/types/type.js";
import { cached } from "../../support/collections.js";
import { instantiates } from "./types.js";

type B = Term<Cast>;
type TypeLambda = TermOf<Cast, "tlambda">;

/** A function is copied for at most this many growing types in a row. */
const MOST_RECURSION = 3;
/** How many copies other copies may ask for. */
const MOST_INDIRECT = 20_000;

/** What a message says of the functions that are copied. */
export const WHEN_COPIED =
  "is at top level, is called by its name, and neither casts nor displays a value of its type variables";

function canBeCopied(init: B): init is TypeLambda {
  if (init.kind !== "tlambda" || init.body.kind !== "lambda") return false;
  const ends = castsIn(init).flatMap(({ from, to }) => [from, to]);
  return ends.every((end) => init.variables.every((variable) => !freeIn(end).has(variable)));
}

function instanceOf({ variables, body }: TypeLambda, args: readonly Type[]): B {
  const bound = new Set<Variable>();
  forEachTerm(body, (term) => {
    for (const variable of bindersOf(term)) bound.add(variable);
  });
  const given = substitution(variables, args);
  return mapTypes(body, (type) => replace(type, given), undefined, undefined, bound);
}

class Copier {
  /** The copies, and the generics that are still needed as they are. */
  readonly made: Definition<Cast>[] = [];
  readonly work: (() => void)[] = [];
  private readonly copies = new Map<Variable, Map<string, Variable>>();
  private readonly kept = new Set<Variable>();
  private indirect = 0;

  constructor(private readonly generics: ReadonlyMap<Variable, TypeLambda>) {}

  /** @param path the generics whose copies led to this code */
  term(term: B, path: readonly Variable[]): B {
    if (term.kind === "inst") {
      const copy = this.copy(term.subject, term.args, path);
      if (copy) return use(copy, term.span);
    } else if (term.kind === "cast" && instantiates(term.cast.from, term.cast.to)) {
      const copy = this.copy(term.subject, repeatedFor(term.subject.type, DYN), path);
      if (copy) return located(castIfNeeded(use(copy, term.subject.span), term.type, term.cast.label), term.span);
    } else if (term.kind === "variable") this.keep(term.variable);
    return mapChildren(term, (child) => this.term(child, path));
  }

  private keep(variable: Variable): void {
    const source = this.generics.get(variable);
    if (!source || this.kept.has(variable)) return;
    this.kept.add(variable);
    this.work.push(() => this.made.push(define(variable, this.term(source, []))));
  }

  /** The name of the copy of a generic for these types, if it can have one. */
  private copy(subject: B, args: readonly Type[], path: readonly Variable[]): Variable | undefined {
    if (subject.kind !== "variable") return undefined;
    const { variable } = subject;
    const source = this.generics.get(variable);
    if (!source || args.some((arg) => freeIn(arg).size > 0)) return undefined;
    const copies = cached(this.copies, variable, () => new Map<string, Variable>());
    const key = args.map(({ id }) => id).join();
    const known = copies.get(key);
    if (known) return known;
    if (path.filter((outer) => outer === variable).length >= MOST_RECURSION) return undefined;
    if (path.length > 0 && this.indirect++ >= MOST_INDIRECT) return undefined;
    const copy = { name: variable.name, type: open(source.type, args) };
    copies.set(key, copy);
    this.work.push(() => this.made.push(define(copy, this.term(instanceOf(source, args), [...path, variable]))));
    return copy;
  }
}

export function withCopiedGenerics(program: B): B {
  const { steps, ...rest } = asLetrec(program);
  const generics = new Map<Variable, TypeLambda>();
  for (const { variable, init } of steps) if (variable && canBeCopied(init)) generics.set(variable, init);
  const copier = new Copier(generics);
  const others = steps
    .filter(({ variable }) => !variable || !generics.has(variable))
    .map(({ variable, init }) => define(variable, copier.term(init, [])));
  for (const next of copier.work) next();
  return { ...rest, steps: copier.made.concat(others) };
}
