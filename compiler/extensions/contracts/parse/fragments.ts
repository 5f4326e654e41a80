/**
 * The expressions inside types: predicates, and the arguments of datatypes. Each is parsed once, with binders of its
 * own for what it captures, and the checker makes a copy of it wherever a cast needs one.
 */

import { docOf, type SymbolDatum } from "../../../front/syntax/datum.js";
import type { Datum } from "../../../front/syntax/reader.js";
import type { Scope } from "../../../front/syntax/scope.js";
import type { Binder, Expression } from "../../../front/syntax/tree.js";
import { newVariable } from "../../../ir/types/binders.js";
import type { Type, TypeCode } from "../../../ir/types/type.js";
import type { Span } from "../../../report/source.js";
import { cached, numberOf, present } from "../../../support/collections.js";
import { render } from "../../../support/pretty.js";
import { termVariable } from "../types.js";

export interface Fragment extends TypeCode {
  readonly subject?: Binder;
  /** The types that it mentions, as variables. */
  readonly variables: readonly Type[];
  readonly captures: readonly Binder[];
  /** In a declaration these two wait until the file's names are known. */
  expression: Expression;
  /** The same for two fragments that differ only in the names of their subjects and captures. */
  key: string;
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

export interface Written {
  readonly datum: Datum;
  readonly subject?: SymbolDatum;
  /** The names in it that may mean a type or a value that is bound outside it, but not at top level. */
  readonly typeNames: readonly string[];
  readonly captures: readonly Binder[];
}

/** Those of one file. */
export class Fragments {
  private readonly known = new Map<Datum, Fragment>();
  private readonly waiting: (() => void)[] = [];
  private reader?: { readonly scope: Scope; readonly parse: (datum: Datum, scope: Scope) => Expression };

  /** Called once the file's top-level names are in scope. Any that comes into scope later is local. */
  open(scope: Scope, parse: (datum: Datum, scope: Scope) => Expression): void {
    this.reader = { scope, parse };
    scope.beginLocals();
    for (const finish of this.waiting) finish();
  }

  local(name: string): Binder | undefined {
    return this.reader?.scope.local(name);
  }

  read(written: Written): Fragment {
    return cached(this.known, written.datum, () => this.make(written));
  }

  private make({ datum, subject: name, typeNames, captures: candidates }: Written): Fragment {
    const span: Span = datum.span;
    const subject = name && { name: name.name, span: name.span };
    const variables = typeNames.map((each) => newVariable({ name: each }));
    const parse = (): Expression => {
      const { scope, parse: parseIn } = present(this.reader, "scope");
      const inner = (): Expression => scope.within(candidates.concat(subject ?? []), () => parseIn(datum, scope));
      return scope.types.withVariables(variables, inner);
    };
    const early = this.reader && parse();
    // A name may have turned out to be bound inside.
    const captures = candidates.filter((binder) => !early || this.reader?.scope.isMentioned(binder));
    const positions = new Map(captures.map((binder, i) => [binder.name, i]));
    const text = (rename: (name: string) => string): string => render(docOf(datum, rename), Number.POSITIVE_INFINITY);
    const fragment: Fragment = {
      id: `#${count++}`,
      typeCount: variables.length,
      subjectName: subject?.name,
      show: (indices) => text((each) => indices[positions.get(each) ?? -1] ?? each),
      subject,
      variables,
      captures,
      expression: { kind: "invalid", span },
      key: "",
    };
    const finish = (): void => {
      const { scope } = present(this.reader, "scope");
      const own = [subject?.name, ...typeNames, ...positions.keys()];
      fragment.expression = early ?? parse();
      fragment.key = text((each) => {
        const meanings = [scope.find(each), scope.types.get(each)].map((meaning) => meaning && numberOf(meaning));
        return own.includes(each) ? `(${own.indexOf(each)} )` : `${each};${meanings}`;
      });
    };
    if (early) finish();
    else this.waiting.push(finish);
    return fragment;
  }
}
