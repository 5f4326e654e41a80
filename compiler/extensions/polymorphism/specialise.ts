/**
 * Takes λS with polymorphism; gives λS without it, in which seals are run-time keys. erase.ts has the types.
 *
 * A named `tlambda` is copied for each list of types that it is instantiated at, so typed polymorphic code becomes
 * the code that one would have written for those types. A copy takes a key only if it has a cast that needs one.
 *
 *   (define #:forall (X) (id [x : X]) : X x)  (id 1)     →    (define (id [x : Int]) : Int x)  (id 1)
 *
 * Where the function is not known, or polymorphic recursion would make copies without end, one copy serves every
 * type, and its values are boxed and unboxed by coercions.
 */

import type { Canonical } from "../../ir/calculi/canonical.js";
import { isKeyed } from "../../ir/calculi/extension-coercions.js";
import { withChangedTypes } from "../../ir/calculi/operation.js";
import { typedParts } from "../../ir/calculi/parts.js";
import {
  apply,
  block,
  constant,
  type Definition,
  define,
  functionsFirst,
  lambda,
  located,
  operate,
  type Term,
  type TermOf,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { coerce } from "../../ir/calculi/translate.js";
import { forEachTerm, mapUncast } from "../../ir/calculi/walk.js";
import { repeatedFor } from "../../ir/types/binders.js";
import type { Constructor } from "../../ir/types/type.js";
import { DYN, functionType, paramsOf, resultOf, type Type } from "../../ir/types/type.js";
import { cached, present } from "../../support/collections.js";
import { variablesIn } from "./coercions/keys.js";
import { type Argument, conversion, ERASED, Eraser } from "./erase.js";
import { KEY, PACKAGE_KEY } from "./types-keys.js";

type S = Term<Canonical>;
type TypeLambda = TermOf<Canonical, "tlambda">;

/** A function is copied for at most this many growing types in a row. */
const MOST_RECURSION = 3;
/** Copies that only other copies ask for may hold this many terms, and so many more for each term that is asked for directly. */
const FIRST_ALLOWANCE = 20_000;
const MOST_GROWTH = 16;

/** A named `tlambda`, in one copy of the code around it. */
interface Generic {
  readonly name: string;
  readonly source: TypeLambda;
  readonly scope: CopyScope;
  readonly size: number;
  /** The variables that some cast in it mentions. */
  readonly observed: ReadonlySet<Type>;
  readonly copies: Map<string, Variable>;
  readonly made: Definition<Canonical>[];
  /** The copies still to be made, for all the generics of its block. */
  readonly work: (() => void)[];
}

function isGeneric(meaning: Variable | Generic): meaning is Generic {
  return "copies" in meaning;
}

class CopyScope {
  private readonly names = new Map<Variable, Variable | Generic>();

  /** @param path the generics whose copies led to this code, outermost first */
  constructor(
    readonly eraser: Eraser,
    readonly path: readonly Generic[] = [],
    private readonly outer?: CopyScope,
  ) {}

  with(variables: readonly Type[], args: readonly Argument[], path = this.path): CopyScope {
    return new CopyScope(this.eraser.with(variables, args), path, this);
  }

  set<T extends Variable | Generic>(variable: Variable, meaning: T): T {
    this.names.set(variable, meaning);
    return meaning;
  }

  readonly bind = (variable: Variable): Variable =>
    this.set(variable, { name: variable.name, type: this.eraser.type(variable.type) });

  find(variable: Variable): Variable | Generic {
    return present(this.names.get(variable) ?? this.outer?.find(variable), variable.name);
  }

  generic(term: S): Generic | undefined {
    const found = term.kind === "variable" ? this.find(term.variable) : undefined;
    return found && isGeneric(found) ? found : undefined;
  }
}

/** A type argument, with the term that makes its key. */
type Given = Omit<Argument, "key"> & { readonly makeKey: S };

const AT_DYN: Given = { type: DYN, seal: "none", makeKey: constant(KEY, 0n) };

function givenFor(written: Type, { eraser }: CopyScope): Given {
  const { type, seal, key } = eraser.argument(written);
  if (seal === "none") return AT_DYN;
  const makeKey: S =
    seal === "fresh" ? operate("new-key", [], KEY) : operate("key-like", [use(present(key, "key"))], KEY);
  return { type, seal, makeKey };
}

function newKeys(type: Type): Variable[] {
  return repeatedFor(type, KEY).map((key) => ({ name: "key", type: key }));
}

function converted(term: S, to: Type): S {
  return coerce(term, conversion(term.type, to), to);
}

class Specialiser {
  private allowance = FIRST_ALLOWANCE;

  /** What a term becomes has its span, and the terms that are made up inside that take it from there. */
  term(term: S, scope: CopyScope): S {
    return located(this.rule(term, scope), term.span);
  }

  private rule(term: S, scope: CopyScope): S {
    const type = scope.eraser.type(term.type);
    const inner = (child: S): S => this.term(child, scope);
    switch (term.kind) {
      case "variable": {
        const found = scope.find(term.variable);
        if (!isGeneric(found)) return use(found, term.span);
        const keys = newKeys(term.type);
        const given = keys.map((key): Given => ({ type: DYN, seal: "unknown", makeKey: use(key) }));
        return lambda(keys, this.instance(found, given, scope));
      }
      case "tlambda": {
        const keys = newKeys(term.type);
        const args = keys.map((key): Argument => ({ type: DYN, seal: "unknown", key }));
        return lambda(keys, this.term(term.body, scope.with(term.variables, args)));
      }
      case "inst": {
        const given = term.args.map((arg) => givenFor(arg, scope));
        return converted(this.instantiate(term.subject, given, scope), type);
      }
      case "pack": {
        const content = { name: "content", type: resultOf(type) };
        const opener = lambda<Canonical>([{ name: "key", type: PACKAGE_KEY }], use(content));
        return block([define(content, converted(inner(term.subject), content.type))], opener);
      }
      case "unpack": {
        const subject = inner(term.subject);
        const key = { name: "key", type: PACKAGE_KEY };
        const opened = scope.with([term.witness], [{ type: DYN, seal: "fresh", key }]);
        const steps = [
          define<Canonical>(key, operate("new-package-key", [], PACKAGE_KEY)),
          define(opened.bind(term.variable), apply(subject, [use(key)])),
        ];
        return block(steps, this.term(term.body, opened));
      }
      case "cast":
      case "keyed":
        return this.cast(term, scope);
      case "block":
      case "letrec":
        return this.block(term, scope);
      case "lambda":
        return lambda(term.params.map(scope.bind), inner(term.body));
      case "repeat": {
        const counter = scope.bind(term.counter);
        const accumulator = scope.bind(term.accumulator);
        return { ...mapUncast(term, inner), type, counter, accumulator } as S;
      }
      case "operate": {
        const change = { ctor: (ctor: Constructor) => ERASED.ctor(ctor), ground: scope.eraser.type };
        return { ...mapUncast(withChangedTypes(term, change), inner), type };
      }
      case "field":
        return { ...term, type, subject: inner(term.subject), ctor: term.ctor && ERASED.ctor(term.ctor) };
      default:
        return { ...mapUncast(term, inner), type };
    }
  }

  private cast(term: TermOf<Canonical, "cast" | "keyed">, scope: CopyScope): S {
    const { subject, cast, type } = term;
    const guards = term.kind === "keyed" ? term.keys.map((guard) => this.term(guard, scope)) : [];
    const whole = { coercion: cast, from: subject.type, to: type };
    // A value that is at hand is instantiated here. Around a call, that has to wait with the rest of the coercion.
    const isAtHand = cast.kind === "instantiate" && ["variable", "tlambda", "field"].includes(subject.kind);
    const value = isAtHand
      ? this.instantiate(
          subject,
          repeatedFor(subject.type, DYN).map(() => AT_DYN),
          scope,
        )
      : this.term(subject, scope);
    const { coercion, keys } = scope.eraser.coercion(isAtHand ? typedParts(whole)[0] : whole, guards.length);
    const to = scope.eraser.type(type);
    return isKeyed(coercion)
      ? {
          kind: "keyed",
          type: to,
          keys: [...guards, ...keys.map((key): S => use(key))],
          subject: value,
          cast: coercion,
        }
      : coerce(value, coercion, to);
  }

  /** The result may have Dyn in place of any of the types given. */
  private instantiate(subject: S, given: readonly Given[], scope: CopyScope): S {
    const generic = scope.generic(subject);
    return generic
      ? this.instance(generic, given, scope)
      : apply(
          this.term(subject, scope),
          given.map(({ makeKey }) => makeKey),
        );
  }

  /** A copy of a `tlambda` takes its keys, and then the parameters of its body if that is a `lambda`. */
  private instance(generic: Generic, wanted: readonly Given[], scope: CopyScope): S {
    const { source, observed, copies } = generic;
    const nameOf = (args: readonly Given[]): string => args.map(({ type, seal }) => seal + type.id).join();
    const given =
      copies.has(nameOf(wanted)) || this.mayCopy(generic, scope)
        ? wanted
        : wanted.map((arg) => ({ ...arg, type: DYN }));
    const isPassed = given.map(
      ({ seal }, i) => seal === "unknown" || (seal === "fresh" && observed.has(source.variables[i])),
    );
    const copy = cached(copies, nameOf(given), () => {
      const args = given.map(({ type, seal }, i) => ({
        type,
        seal,
        key: isPassed[i] ? { name: "key", type: KEY } : undefined,
      }));
      return this.newCopy(generic, args, [...scope.path, generic]);
    });
    const keys = given.filter((_, i) => isPassed[i]).map(({ makeKey }) => makeKey);
    if (source.body.kind !== "lambda") return apply(use(copy), keys);
    if (keys.length === 0) return use(copy);
    const params = paramsOf(copy.type).map((type, i) => ({ name: i < keys.length ? "key" : "argument", type }));
    const call = apply<Canonical>(
      use(copy),
      params.map((param) => use(param)),
    );
    return block(
      keys.map((key, i) => define(params[i], key)),
      lambda(params.slice(keys.length), call),
    );
  }

  private mayCopy(generic: Generic, { path }: CopyScope): boolean {
    if (path.filter((outer) => outer === generic).length >= MOST_RECURSION) return false;
    if (path.length > 0 && generic.size > this.allowance) return false;
    this.allowance += path.length > 0 ? -generic.size : MOST_GROWTH * generic.size;
    return true;
  }

  private newCopy(
    { name, source, scope, made, work }: Generic,
    args: readonly Argument[],
    path: readonly Generic[],
  ): Variable {
    const inner = scope.with(source.variables, args, path);
    const keys = args.flatMap(({ key }) => key ?? []);
    const { params, body } = source.body.kind === "lambda" ? source.body : { params: [], body: source.body };
    const all = keys.concat(params.map(inner.bind));
    const copy = {
      name,
      type: functionType(
        all.map(({ type }) => type),
        inner.eraser.type(body.type),
      ),
    };
    work.push(() =>
      made.push(define(copy, { ...lambda(all, this.term(body, inner)), span: source.body.span ?? source.span })),
    );
    return copy;
  }

  private block(term: TermOf<Canonical, "block" | "letrec">, scope: CopyScope): S {
    const work: (() => void)[] = [];
    const definitions = term.steps as readonly Definition<Canonical>[];
    const meanings = definitions.map(({ variable, init }) => {
      if (!variable || init.kind !== "tlambda") return variable && scope.bind(variable);
      const generic: Generic = {
        name: variable.name,
        source: init,
        scope,
        ...survey(init),
        copies: new Map(),
        made: [],
        work,
      };
      return scope.set(variable, generic);
    });
    // The copies of a generic are made last, once it is known which are wanted.
    const steps = meanings.map((meaning, i) =>
      meaning && isGeneric(meaning) ? meaning.made : [define(meaning, this.term(definitions[i].init, scope))],
    );
    const body = this.term(term.body, scope);
    for (const next of work) next();
    if (term.kind === "block") return block(steps.flat(), body);

    // A function that is generalised has become a value. Each copy stands where its generic stood.
    const originals = steps.flatMap((made, i) => made.map(() => definitions[i]));
    return { kind: "letrec", type: body.type, steps: functionsFirst(originals, steps.flat()), body };
  }
}

function survey(source: TypeLambda): Pick<Generic, "size" | "observed"> {
  const found = { size: 0, observed: new Set<Type>() };
  forEachTerm(source, (term) => {
    found.size++;
    if (term.kind === "cast" || term.kind === "keyed")
      for (const variable of variablesIn(term.cast)) found.observed.add(variable);
  });
  return found;
}

export function specialise(program: S): S {
  return new Specialiser().term(program, new CopyScope(new Eraser()));
}
