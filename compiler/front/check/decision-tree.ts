/**
 * Compiles `match` to a decision tree of plain terms, which tests each part of the value at most once.
 * A clause that several leaves reach becomes a local function of its variables, so no body is copied.
 */

import { mentions, representation } from "../../extensions/contracts/types.js";
import { type Cast, castTerm } from "../../ir/calculi/blame.js";
import { BULLET } from "../../ir/calculi/label.js";
import {
  apply,
  block,
  conditional,
  constant,
  type Definition,
  define,
  lambda,
  operate,
  use,
  type Variable,
} from "../../ir/calculi/term.js";
import { replace } from "../../ir/types/binders.js";
import { fieldTypes } from "../../ir/types/datatype.js";
import { BOOL, CHAR, DYN, FLOAT, INT, type Type, UNIT } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { cached, last, present } from "../../support/collections.js";
import { assume, sealed, type TermB } from "./context.js";
import type { Environment } from "./environment.js";
import { ANYTHING, allTests, keyOf, type Spend, type Test, type TypedPattern } from "./patterns.js";

export interface MatchClause {
  readonly pattern: TypedPattern;
  readonly variables: readonly Variable[];
  /** How a type mentions each of the variables. */
  readonly indices: readonly Type[];
  readonly body: TermB;
}

/** A clause with the tests that it still needs, each on the variable that holds that part of the value. */
interface Row {
  readonly clause: MatchClause;
  readonly tests: ReadonlyMap<Variable, Test>;
  /** The part of the value that each of its variables stands for, as far as is known. */
  readonly bound: ReadonlyMap<Variable, Variable>;
}

/** Terms are built once the whole tree is known, and with it how often each clause is reached. */
type Tree = () => TermB;

function withPatterns(
  row: Row,
  replaced: Variable | undefined,
  holders: readonly Variable[],
  patterns: readonly TypedPattern[],
): Row {
  const bound = new Map(row.bound);
  const tests = new Map<Variable, Test>();
  patterns.forEach(({ test, variable }, i) => {
    if (variable) bound.set(variable, holders[i]);
    if (test) tests.set(holders[i], test);
  });
  for (const [holder, test] of row.tests) if (holder !== replaced) tests.set(holder, test);
  return { clause: row.clause, tests, bound };
}

class TreeBuilder {
  readonly reached = new Map<MatchClause, number>();
  readonly shared = new Map<MatchClause, Variable>();

  constructor(
    private readonly failure: TermB,
    private readonly spend: Spend,
    private readonly environment: Environment,
  ) {}

  tree(rows: readonly Row[]): Tree {
    const [first] = rows;
    if (!first) return () => this.failure;
    const [holder] = first.tests.keys();
    if (!holder) return this.leaf(first);
    this.spend(rows.reduce((sum, row) => sum + row.tests.size + 1, 0));
    for (const row of rows) {
      const view = row.tests.get(holder)?.view;
      if (view) return this.asBase(holder, view, row, rows);
    }
    return holder.type === DYN ? this.onKind(holder, rows) : this.onValue(holder, rows);
  }

  private leaf({ clause, bound }: Row): Tree {
    this.reached.set(clause, (this.reached.get(clause) ?? 0) + 1);
    return () => {
      const values = clause.variables.map((variable): TermB => use(present(bound.get(variable), variable.name)));
      const shared = this.shared.get(clause);
      return shared
        ? apply(use(shared), values)
        : block(
            clause.variables.map((variable, i) => define(variable, values[i])),
            clause.body,
          );
    };
  }

  /** A type that mentions a row's variables, before its clause has bound them: the steps bind stand-ins. */
  private beforeClause(written: Type, { clause, bound }: Row, span: Span): { steps: Definition<Cast>[]; type: Type } {
    const [steps, standIns] = [[] as Definition<Cast>[], new Map<Type, Type>()];
    const local = (type: Type): Type => {
      for (const [i, index] of clause.indices.entries()) {
        if (standIns.has(index) || !mentions(type, [index])) continue;
        const own = clause.variables[i];
        const standIn = this.environment.temporary(own.name, local(own.type), span);
        steps.push(define(standIn.variable, use(present(bound.get(own), own.name))));
        standIns.set(index, standIn.index);
      }
      return replace(type, standIns);
    };
    return { steps, type: local(written) };
  }

  /** Converts a value of a `#:like` datatype for the rows that test it as its base, of which `first` is one. */
  private asBase(holder: Variable, { from: written, to, label }: Cast, first: Row, rows: readonly Row[]): Tree {
    const { steps, type: from } = this.beforeClause(written, first, label.span);
    const base = { name: holder.name, type: representation(to) };
    const rest = this.tree(
      rows.map((row) => {
        const test = row.tests.get(holder);
        return test?.view ? withPatterns(row, holder, [base], [{ test: { ...test, view: undefined } }]) : row;
      }),
    );
    return () =>
      block([...steps, define(base, assume(castTerm(assume(use(holder), from), to, label), base.type))], rest());
  }

  /** Asks whether a Dyn is of the kind that the first row wants. */
  private onKind(dyn: Variable, rows: readonly Row[]): Tree {
    const { ground } = present(rows[0].tests.get(dyn), "test");
    const content = { name: dyn.name, type: ground };
    const isOther = (row: Row): boolean => (row.tests.get(dyn)?.ground ?? ground) !== ground;
    const yes = this.tree(
      rows
        .filter((row) => !isOther(row))
        .map((row) => withPatterns(row, dyn, [content], [{ test: row.tests.get(dyn) }])),
    );
    const no = this.tree(rows.filter((row) => isOther(row) || !row.tests.has(dyn)));
    const test: TermB = {
      kind: "operate",
      type: BOOL,
      operator: "is?",
      args: [use(dyn)],
      test: { ground, anySize: false },
    };
    return () => conditional(test, block([define(content, castTerm(use(dyn), ground, BULLET))], yes()), no());
  }

  /** Asks which constructor or constant a typed value is. */
  private onValue(holder: Variable, rows: readonly Row[]): Tree {
    const { type } = holder;
    const groups = new Map<unknown, { readonly test: Test; readonly rows: Row[] }>();
    const open: Row[] = [];
    for (const row of rows) {
      const test = row.tests.get(holder);
      if (test) cached(groups, keyOf(test), () => ({ test, rows: [...open] })).rows.push(row);
      else for (const others of [open, ...[...groups.values()].map((group) => group.rows)]) others.push(row);
    }
    const arms = [...groups.values()].map(({ test, rows: matching }) => ({
      test,
      tree: this.inside(holder, test, matching),
    }));
    const otherwise = allTests(type)?.length === arms.length ? present(arms.pop(), "arm").tree : this.tree(open);
    return () => {
      const value: TermB = use(holder);
      if (arms.length === 0) return otherwise();
      if (type === BOOL) {
        const [matched, rest] = [arms[0].tree(), otherwise()];
        return arms[0].test.literal?.value ? conditional(value, matched, rest) : conditional(value, rest, matched);
      }
      if (type.data || type === INT || type === CHAR) {
        const subject = type === INT ? value : operate(type.data ? "tag" : "char->int", [value], INT);
        const cases = arms.map(({ test, tree }) => ({
          keys: [BigInt(test.ctor?.tag ?? test.literal?.value ?? 0)],
          body: tree(),
        }));
        return { kind: "switch", type: this.failure.type, subject, cases, otherwise: otherwise() };
      }
      return arms.reduceRight((rest, { test, tree }) => {
        const equal = operate(
          type === FLOAT ? "fl=" : "string=?",
          [value, constant(type, test.literal?.value ?? null)],
          BOOL,
        );
        return conditional(equal, tree(), rest);
      }, otherwise());
    };
  }

  /** Goes on once a value has passed `test`, naming those of its fields that some row looks at. */
  private inside(holder: Variable, { ctor, fields }: Test, rows: readonly Row[]): Tree {
    const types = fields.length > 0 ? fieldTypes(holder.type, ctor) : [];
    const parts = types.map((type) => ({ name: "part", type }));
    const patternsOf = (row: Row): readonly TypedPattern[] =>
      row.tests.get(holder)?.fields ?? fields.map(() => ANYTHING);
    const rest = this.tree(rows.map((row) => withPatterns(row, holder, parts, patternsOf(row))));
    const steps = parts.flatMap((part, index) => {
      const wanted = rows.map((row) => patternsOf(row)[index]).find(({ test, variable }) => test || variable);
      return wanted
        ? [define<Cast>(part, { kind: "field", type: part.type, subject: use(holder), index, ctor, span: wanted.span })]
        : [];
    });
    return () => block(steps, rest());
  }
}

/** Gives the term, and the clauses that no value can reach. */
export function compileMatch(
  subject: TermB,
  clauses: readonly MatchClause[],
  span: Span,
  spend: Spend,
  environment: Environment,
): { term: TermB; unreached: number[] } {
  const value = { name: "value", type: subject.type };
  const type: Type = clauses.length > 0 ? last(clauses).body.type : UNIT;
  const builder = new TreeBuilder(operate("no-match", [sealed(use(value))], type, span), spend, environment);
  const rows = clauses.map((clause) =>
    withPatterns({ clause, tests: new Map(), bound: new Map() }, undefined, [value], [clause.pattern]),
  );
  const tree = builder.tree(rows);
  const steps: Definition<Cast>[] = [define(value, subject)];
  for (const clause of clauses.filter((each) => (builder.reached.get(each) ?? 0) > 1)) {
    const shared = lambda(clause.variables, clause.body);
    const variable = { name: "clause", type: shared.type };
    builder.shared.set(clause, variable);
    steps.push(define(variable, shared));
  }
  return {
    term: block(steps, tree()),
    unreached: clauses.flatMap((clause, i) => (builder.reached.has(clause) ? [] : [i])),
  };
}
