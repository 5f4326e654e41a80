/**
 * Copies each top-level polymorphic function for the types that it is used at, if no cast in it could see a seal.
 * That covers the standard library. Takes and gives λB; specialise/ does the same for λS, with seals.
 */
import { type Cast, castTerm } from "../../ir/calculi/blame.js";
import { mapTypes } from "../../ir/calculi/substitute.js";
import { castsIn } from "../../ir/calculi/survey.js";
import {
  bindersOf,
  type Definition,
  define,
  forEachTerm,
  mapChildren,
  type Term,
  type TermOf,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { freeIn, open, repeatedFor, replace, substitution } from "../../ir/types/binders.js";
import { DYN, type Type } from "../../ir/types/type.js";
import { instantiates } from "./types.js";

type B = Term<Cast>;
type TypeLambda = TermOf<Cast, "tlambda">;

/** A function is copied for at most this many growing types in a row. */
const MOST_RECURSION = 3;
/** How many copies other copies may ask for. */
const MOST_INDIRECT = 20_000;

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
      if (copy) return copy;
    } else if (term.kind === "cast" && instantiates(term.cast.from, term.cast.to)) {
      const copy = this.copy(term.subject, repeatedFor(term.subject.type, DYN), path);
      if (copy) return copy.type === term.type ? copy : castTerm(copy, term.type, term.cast.label);
    } else if (term.kind === "variable") this.keep(term.variable);
    return mapChildren(term, (child) => this.term(child, path));
  }

  private keep(variable: Variable): void {
    const source = this.generics.get(variable);
    if (!source || this.kept.has(variable)) return;
    this.kept.add(variable);
    this.work.push(() => this.made.push(define(variable, this.term(source, []))));
  }

  private copy(subject: B, args: readonly Type[], path: readonly Variable[]): B | undefined {
    const source = subject.kind === "variable" && this.generics.get(subject.variable);
    if (!source || args.some((arg) => freeIn(arg).size > 0)) return undefined;
    const { variable } = subject;
    const [copies, key] = [this.copies.get(variable) ?? new Map<string, Variable>(), args.map(({ id }) => id).join()];
    const known = copies.get(key);
    if (known) return use(known);
    if (path.filter((outer) => outer === variable).length >= MOST_RECURSION) return undefined;
    if (path.length > 0 && this.indirect++ >= MOST_INDIRECT) return undefined;
    const copy = { ...variable, type: open(source.type, args) };
    this.copies.set(variable, copies.set(key, copy));
    this.work.push(() => this.made.push(define(copy, this.term(instanceOf(source, args), [...path, variable]))));
    return use(copy);
  }
}

export function withCopiedGenerics(program: B): B {
  const { steps, ...rest } = program as TermOf<Cast, "letrec">;
  const generics = new Map(
    steps.flatMap(({ variable, init }) => (variable && canBeCopied(init) ? [[variable, init] as const] : [])),
  );
  const copier = new Copier(generics);
  const others = steps
    .filter(({ variable }) => !variable || !generics.has(variable))
    .map(({ variable, init }) => define(variable, copier.term(init, [])));
  for (const next of copier.work) next();
  return { ...rest, steps: copier.made.concat(others) };
}
