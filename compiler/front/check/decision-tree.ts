/**
 * Compiles `match` to a decision tree of plain terms, which tests each part of the value at most once.
 * A clause that several leaves reach becomes a local function of its variables, so no body is copied.
 */

import { type Cast, castTerm } from "../../ir/calculi/blame.js";
import { BULLET } from "../../ir/calculi/label.js";
import type { PrimitiveName } from "../../ir/calculi/primitives.js";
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
import { fieldTypes } from "../../ir/types/datatype.js";
import { BOOL, CHAR, DYN, FLOAT, INT, STRING, type Type, UNIT } from "../../ir/types/type.js";
import type { Span } from "../../report/source.js";
import { cached, last, present } from "../../support/collections.js";
import type { Binder } from "../syntax/tree.js";
import type { Environment } from "./environment.js";
import type { TermB } from "./expectation.js";
import { castToView } from "./extension-data.js";
import { readyToShow } from "./extensions.js";
import { ANYTHING, afterView, allTests, keyOf, type Spend, type Test, type TypedPattern } from "./patterns.js";
import { placedAt } from "./places.js";

export interface MatchClause {
  readonly pattern: TypedPattern;
  readonly variables: readonly Variable[];
  /** The binder of each of the variables. */
  readonly binders: readonly Binder[];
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

interface Arm {
  readonly test: Test;
  readonly body: TermB;
}

/** How to compare a value with a constant, for the base types that a `switch` cannot take. */
const EQUALITIES = new Map<Type, PrimitiveName>([
  [FLOAT, "fl="],
  [STRING, "string=?"],
]);

/** The Int by which a `switch` tells the values of this type apart, if there is one. */
function switchKeyOf(value: TermB): TermB | undefined {
  if (value.type.data) return operate("tag", [value], INT);
  if (value.type === CHAR) return operate("char->int", [value], INT);
  return value.type === INT ? value : undefined;
}

/** Runs the arm whose test the value passes. */
function chooseArm(value: TermB, arms: readonly Arm[], otherwise: TermB): TermB {
  const { type } = value;
  if (arms.length === 0) return otherwise;
  if (type === BOOL) {
    const [{ test, body }] = arms;
    return test.literal?.value ? conditional(value, body, otherwise) : conditional(value, otherwise, body);
  }
  const subject = switchKeyOf(value);
  if (subject) {
    const cases = arms.map(({ test, body }) => ({ keys: [BigInt(test.ctor?.tag ?? test.literal?.value ?? 0)], body }));
    return { kind: "switch", type: otherwise.type, subject, cases, otherwise };
  }
  const equality = present(EQUALITIES.get(type), `the equality of ${type.kind}`);
  return arms.reduceRight((rest, { test, body }) => {
    const wanted = constant(type, present(test.literal, "constant").value);
    return conditional(operate(equality, [value, wanted], BOOL), body, rest);
  }, otherwise);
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
      if (view) return this.throughView(holder, view, row, rows);
    }
    return holder.type === DYN ? this.onKind(holder, rows) : this.onValue(holder, rows);
  }

  private leaf({ clause, bound }: Row): Tree {
    this.reached.set(clause, (this.reached.get(clause) ?? 0) + 1);
    return () => {
      const values = clause.variables.map((variable): TermB => use(present(bound.get(variable), variable.name)));
      const shared = this.shared.get(clause);
      if (shared) return apply(use(shared), values);
      const steps = clause.variables.map((variable, i) => define(variable, values[i]));
      return block(steps, clause.body);
    };
  }

  /** Casts a value for the rows that test it through a view, of which `first` is one. */
  private throughView(holder: Variable, view: Cast, first: Row, rows: readonly Row[]): Tree {
    const { steps, value } = castToView(holder, view, { ...first.clause, bound: first.bound }, this.environment);
    const viewed = { name: holder.name, type: value.type };
    const rest = this.tree(
      rows.map((row) => {
        const test = row.tests.get(holder);
        return test?.view ? withPatterns(row, holder, [viewed], [{ test: afterView(test) }]) : row;
      }),
    );
    return () => block([...steps, define(viewed, value)], rest());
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
      else {
        open.push(row);
        for (const group of groups.values()) group.rows.push(row);
      }
    }
    const arms = [...groups.values()].map(({ test, rows: matching }) => ({
      test,
      tree: this.inside(holder, test, matching),
    }));
    const isCovered = allTests(type)?.length === arms.length;
    const otherwise = isCovered ? present(arms.pop(), "arm").tree : this.tree(open);
    return () => {
      const built = arms.map(({ test, tree }) => ({ test, body: tree() }));
      return chooseArm(use(holder), built, otherwise());
    };
  }

  /** Goes on once a value has passed `test`, naming those of its fields that some row looks at. */
  private inside(holder: Variable, { ctor, fields }: Test, rows: readonly Row[]): Tree {
    const types = fields.length > 0 ? fieldTypes(holder.type, ctor) : [];
    const parts = types.map((type) => ({ name: "part", type }));
    const patternsOf = (row: Row): readonly TypedPattern[] =>
      row.tests.get(holder)?.fields ?? fields.map(() => ANYTHING);
    const rest = this.tree(rows.map((row) => withPatterns(row, holder, parts, patternsOf(row))));
    const steps: Definition<Cast>[] = [];
    for (const [index, part] of parts.entries()) {
      const wanted = rows.map((row) => patternsOf(row)[index]).find(({ test, variable }) => test || variable);
      if (!wanted) continue;
      steps.push(
        define(part, { kind: "field", type: part.type, subject: use(holder), index, ctor, span: wanted.span }),
      );
    }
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
  const failure = placedAt(span, operate("no-match", [readyToShow(use(value))], type));
  const builder = new TreeBuilder(failure, spend, environment);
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
    unreached: [...clauses.keys()].filter((i) => !builder.reached.has(clauses[i])),
  };
}
