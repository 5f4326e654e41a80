/**
 * The expressions inside types: predicates, and the arguments of datatypes. Each is parsed once, with binders of its
 * own for what it captures, and the checker makes a copy of it wherever a cast needs one.
 */

import { docOf, type SymbolDatum } from "../../../front/syntax/datum.js";
import type { Datum } from "../../../front/syntax/reader.js";
import type { Scope } from "../../../front/syntax/scope.js";
import type { Binder, Expression } from "../../../front/syntax/tree.js";
import type { TypeNames } from "../../../front/syntax/type-names.js";
import { newVariable } from "../../../ir/types/binders.js";
import { Later } from "../../../ir/types/later.js";
import type { Type, TypeCode } from "../../../ir/types/type.js";
import { cached, numberOf, present } from "../../../support/collections.js";
import { render } from "../../../support/pretty.js";
import { termVariable } from "../types.js";

export interface Fragment extends TypeCode {
  readonly subject?: Binder;
  /** The types that it mentions, as variables. */
  readonly variables: readonly Type[];
  readonly captures: readonly Binder[];
  readonly expression: Expression;
  /** The same for two fragments that differ only in the names of their subjects and captures. */
  readonly key: string;
}

const variables = new WeakMap<Binder, Type>();
const binders = new WeakMap<Type, Binder>();

/** A variable of the program, as an index. */
export function indexFor(binder: Binder): Type {
  return cached(variables, binder, () => {
    const index = termVariable(binder.name);
    binders.set(index, binder);
    return index;
  });
}

export function binderOf(index: Type): Binder {
  return present(binders.get(index), `the binder of ${index.variable?.name}`);
}

let count = 0;

/** An expression of the program that is to be an index. It must have no types in it. */
export function fragmentOf(expression: Expression, captures: readonly Binder[], text: string): Fragment {
  const id = `#${count++}`;
  return { id, key: id, typeCount: 0, variables: [], captures, expression, show: () => text };
}

interface WrittenFragment {
  readonly datum: Datum;
  readonly subject?: SymbolDatum;
  /** The names in it that may mean a type or a value that is bound outside it, but not at top level. */
  readonly typeNames: readonly string[];
  readonly captures: readonly Binder[];
}

/** What is known of a fragment before its expression is parsed. */
interface Unparsed {
  readonly datum: Datum;
  readonly subject?: Binder;
  readonly variables: readonly Type[];
  readonly captures: readonly Binder[];
}

type Parsed = Pick<Fragment, "expression" | "key">;

/** A file whose top-level names are known, so that its expressions can be parsed. */
interface ReadyFile {
  readonly scope: Scope;
  readonly parse: (datum: Datum, scope: Scope) => Expression;
}

function textOf(datum: Datum, rename: (name: string) => string): string {
  return render(docOf(datum, rename), Number.POSITIVE_INFINITY);
}

function expressionOf({ datum, subject, variables, captures }: Unparsed, { scope, parse }: ReadyFile): Expression {
  const binders = subject ? [...captures, subject] : captures;
  return scope.types.withVariables(variables, () => scope.within(binders, () => parse(datum, scope)));
}

/** Its text, with a position for each name of its own, and the meanings of each other name. */
function keyOf({ datum, subject, variables, captures }: Unparsed, scope: Scope): string {
  const own = [subject?.name, ...variables.map(({ variable }) => variable?.name), ...captures.map(({ name }) => name)];
  return textOf(datum, (name) => {
    if (own.includes(name)) return `(${own.indexOf(name)} )`;
    const meanings = [scope.find(name), scope.types.get(name)].map((meaning) => meaning && numberOf(meaning));
    return `${name};${meanings}`;
  });
}

function newFragment({ datum, subject, variables, captures }: Unparsed, parsed: () => Parsed): Fragment {
  const positions = new Map(captures.map(({ name }, i) => [name, i]));
  const show: Fragment["show"] = (indices) =>
    textOf(datum, (name) => {
      const position = positions.get(name);
      return position === undefined ? name : (indices[position] ?? name);
    });
  return {
    id: `#${count++}`,
    typeCount: variables.length,
    subjectName: subject?.name,
    show,
    subject,
    variables,
    captures,
    get expression() {
      return parsed().expression;
    },
    get key() {
      return parsed().key;
    },
  };
}

function parsedNow(unparsed: Unparsed, file: ReadyFile): Fragment {
  const expression = expressionOf(unparsed, file);
  // A name may have turned out to be bound inside.
  const used = { ...unparsed, captures: unparsed.captures.filter((binder) => file.scope.isMentioned(binder)) };
  const parsed = { expression, key: keyOf(used, file.scope) };
  return newFragment(used, () => parsed);
}

/** Those of one file. A declaration and the functions that it calls can mention each other, so its fragments wait. */
class Fragments {
  private readonly known = new Map<Datum, Fragment>();
  private readonly waiting: { readonly unparsed: Unparsed; readonly later: Later<Parsed> }[] = [];
  private file?: ReadyFile;

  /** Called once the file's top-level names are in scope. */
  open(file: ReadyFile): void {
    this.file = file;
    for (const { unparsed, later } of this.waiting)
      later.close({ expression: expressionOf(unparsed, file), key: keyOf(unparsed, file.scope) });
  }

  local(name: string): Binder | undefined {
    return this.file?.scope.local(name);
  }

  read({ datum, subject, typeNames, captures }: WrittenFragment): Fragment {
    return cached(this.known, datum, () => {
      const unparsed = {
        datum,
        subject: subject && { name: subject.name, span: subject.span },
        variables: typeNames.map((name) => newVariable({ name })),
        captures,
      };
      return this.file ? parsedNow(unparsed, this.file) : this.parsedLater(unparsed);
    });
  }

  private parsedLater(unparsed: Unparsed): Fragment {
    const later = new Later<Parsed>("the expression in a type");
    this.waiting.push({ unparsed, later });
    // A file that is given up after an error is never opened, but its datatypes are still checked.
    const givenUp: Parsed = { expression: { kind: "invalid", span: unparsed.datum.span }, key: "" };
    return newFragment(unparsed, () => (later.isClosed ? later.get() : givenUp));
  }
}

const files = new WeakMap<TypeNames, Fragments>();

/** Those of the file that has these names. */
export function fragmentsOf(names: TypeNames): Fragments {
  return cached(files, names, () => new Fragments());
}
