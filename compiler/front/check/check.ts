/**
 * Gradual type checking and cast insertion. Takes the syntax tree; gives a well-typed term of λB in which every
 * use of consistency is an explicit cast, labelled with the expression whose value it casts.
 */

import type { Indices } from "../../extensions/contracts/check/indices.js";
import { type Guarding, unproven } from "../../extensions/contracts/check/proof.js";
import { indexFor } from "../../extensions/contracts/parse/fragments.js";
import {
  dependent,
  hasContracts,
  withoutDependencies,
  withoutOuterRefinements,
} from "../../extensions/contracts/types.js";
import { checkControl, delimited } from "../../extensions/control/check.js";
import { answersOf, withAnswers } from "../../extensions/control/types.js";
import { checkInst, checkPack, checkTypeLambda, checkUnpack } from "../../extensions/polymorphism/check.js";
import { exportOperation, externFunction, publicType } from "../../ir/boundary/boundary.js";
import { type Cast, castTerm } from "../../ir/calculi/blame.js";
import { newLabel } from "../../ir/calculi/label.js";
import {
  block,
  conditional,
  constant,
  type Definition,
  define,
  lambda,
  operate,
  UNIT_TERM,
  use,
} from "../../ir/calculi/term.js";
import { quantify } from "../../ir/types/binders.js";
import { type Annotation, builtFrom, openedWith } from "../../ir/types/spelling.js";
import { BOOL, DYN, functionType, INT, type Type, tupleType, UNIT } from "../../ir/types/type.js";
import type { Diagnostics } from "../../report/diagnostic.js";
import { last, present } from "../../support/collections.js";
import type {
  Binder,
  Binding,
  Body,
  Clause,
  Expression,
  ExpressionOf,
  Item,
  LambdaExpression,
} from "../syntax/tree.js";
import { joinBranches } from "./branches.js";
import type { Checker } from "./checker.js";
import { checkConstruction, constructionOf, constructorValue } from "./construct.js";
import { assume, conform, type Expectation, outside, sealed, standIn, type TermB, withoutAll } from "./context.js";
import type { Environment } from "./environment.js";
import { checkMatch } from "./match.js";
import { checkCall, checkField, checkIs, checkReference, referenceOperation } from "./operations.js";
import type { Ports } from "./ports.js";
import { primitiveValue } from "./primitives.js";
import { annotationOf, signatureSpelling, spellingOf, speltAsBranches, withSpelling } from "./spellings.js";
import { warnOfStatement } from "./statement.js";

const CONDITION: Expectation = { type: BOOL, subject: "A condition" };

function dependentOn(params: readonly Binder[], type: Type): Type {
  return hasContracts(type) ? dependent(params.map(indexFor), type) : type;
}

function printed(result: TermB): TermB {
  return result.type === UNIT ? result : operate("print", [withoutAll(result)], UNIT);
}

export class TypeChecker implements Checker {
  private guarding?: Guarding;

  constructor(
    readonly environment: Environment,
    readonly indices: Indices,
    readonly diagnostics: Diagnostics,
    private readonly ports: Ports,
  ) {}

  export(binder: Binder): Definition<Cast> {
    const value = withoutAll(this.environment.use(binder, binder.span));
    const port = this.ports.export(binder, publicType(value.type));
    return define(
      undefined,
      exportOperation(port, port.type === value.type ? value : castTerm(value, port.type, port.label), (call) =>
        delimited(call, binder.span, this.environment),
      ),
    );
  }

  /** After an error the expression counts as having whatever type is wanted, so that no other error follows from it. */
  readonly check = (expression: Expression, expected?: Expectation): TermB =>
    this.diagnostics.attempt(
      () => this.checkTails(expression, expected),
      () => standIn(expected),
    );

  /** An expected type reaches the tails of the forms that have tails, and each tail is cast to it. */
  private checkTails(expression: Expression, expected?: Expectation): TermB {
    const construction = constructionOf(expression);
    if (construction)
      return conform(checkConstruction(expression, construction, expected, this), expression.span, expected);
    switch (expression.kind) {
      case "let": {
        const steps = expression.bindings.map((binding) => this.binding(binding));
        return block(steps, this.scoped(expression, expected));
      }
      case "letrec": {
        const { hasControl, unsteady } = this.environment.whole;
        for (const { binder, init } of expression.bindings)
          if (hasControl && init.kind !== "lambda") unsteady.add(indexFor(binder));
        const steps = this.recursive(expression.bindings, DYN).flat();
        const body = this.scoped(expression, expected);
        return { kind: "letrec", type: body.type, steps, body };
      }
      case "cond":
        return this.cond(expression, expected);
      case "switch":
        return this.switch(expression, expected);
      case "match":
        return checkMatch(expression, (body) => this.body(body, expected), this);
      case "unpack": {
        const opened = withoutAll(this.check(expression.subject));
        return checkUnpack(expression, opened, expected, this.environment, (body, tail) => this.body(body, tail));
      }
      default: {
        const term = this.infer(expression, expected);
        if (expected?.type.kind !== "Refine") return conform(term, expression.span, expected);
        const type = unproven(expected.type, expression, term.type, this.guarding, this.environment);
        return assume(conform(term, expression.span, { ...expected, type }), expected.type);
      }
    }
  }

  private scoped({ bindings, body }: ExpressionOf<"let" | "letrec">, expected?: Expectation): TermB {
    const term = this.body(body, expected);
    return expected
      ? term
      : outside(
          term,
          bindings.map(({ binder }) => indexFor(binder)),
          last(body).span,
        );
  }

  /** Runs `check` for code that is reached only if the test has this value. */
  private guarded<T>(test: Expression, holds: boolean, check: () => T): T {
    const outer = this.guarding;
    this.guarding = { test, holds, outer };
    try {
      return check();
    } finally {
      this.guarding = outer;
    }
  }

  /** Checks items in turn, each of which is reached only if the tests of those before it have this value. */
  private inTurn<Item, T>(
    items: readonly Item[],
    testOf: (item: Item) => Expression | undefined,
    holds: boolean,
    check: (item: Item) => T,
  ): T[] {
    const outer = this.guarding;
    const checked = items.map((item) => {
      const [result, test] = [check(item), testOf(item)];
      if (test) this.guarding = { test, holds, outer: this.guarding };
      return result;
    });
    this.guarding = outer;
    return checked;
  }

  private infer(
    expression: Exclude<Expression, { kind: "let" | "letrec" | "cond" | "switch" | "match" | "unpack" }>,
    expected?: Expectation,
  ): TermB {
    const { span } = expression;
    switch (expression.kind) {
      case "literal":
        return constant(expression.literal.type, expression.literal.value);
      case "variable": {
        const { binder } = expression;
        return binder.ctor
          ? constructorValue(binder.ctor, expression, expected, this)
          : this.environment.use(binder, span);
      }
      case "invalid":
        return standIn(expected);
      case "extern":
        return externFunction(this.ports.extern(expression.binder), this.writtenTypeOf(expression.binder) ?? DYN);
      case "tlambda":
        return checkTypeLambda(expression, expected, this);
      case "inst": {
        const term = checkInst(expression, this);
        if (term.kind !== "inst") return term;
        return withSpelling(term, openedWith(annotationOf(term.subject), expression.annotations));
      }
      case "pack":
        return withSpelling(checkPack(expression, this), expression.spelling);
      case "reset":
      case "shift":
        return checkControl(expression, expected, this.environment, (body, answer) => this.body(body, answer));
      case "empty-vector":
        return referenceOperation("vector", [], present(expected, "the type of an empty vector").type, span);
      case "list":
        throw new Error("a list is a construction");
      case "is?":
        return checkIs(expression, this.check);
      case "display":
        return operate("display", [sealed(this.check(expression.subject))], UNIT);
      case "error":
        return operate("error", [sealed(this.check(expression.subject))], expected?.type ?? DYN, span);
      case "primitive":
        return primitiveValue(expression, expected);
      case "lambda":
        return this.lambda(expression, expression.result, expected);
      case "call":
        return checkCall(expression, expected, this);
      case "ann": {
        const { subject, type, spelling, label } = expression;
        return this.annotated(subject, {
          type: this.environment.written(type),
          spelling,
          label,
          subject: "The annotated expression",
        });
      }
      case "and":
      case "or":
        return this.connective(expression);
      case "when":
      case "unless": {
        const test = this.check(expression.test, CONDITION);
        const body = this.guarded(expression.test, expression.kind === "when", () => this.discarded(expression.body));
        return expression.kind === "when" ? conditional(test, body, UNIT_TERM) : conditional(test, UNIT_TERM, body);
      }
      case "repeat":
        return this.repeat(expression);
      case "tuple": {
        const fields = expression.fields.map((field) => this.check(field));
        return operate("tuple", fields, tupleType(fields.map((field) => field.type)));
      }
      case "tuple-proj":
        return checkField(expression, this);
      case "reference":
        return checkReference(expression, this.check);
      case "time": {
        const subject = this.check(expression.subject);
        const [start, result] = [
          { name: "start", type: INT },
          { name: "result", type: subject.type },
        ];
        withSpelling(result, spellingOf(subject));
        const report = define<Cast>(undefined, operate("report-time-since", [use(start)], UNIT));
        return block([define(start, operate("clock", [], INT)), define(result, subject), report], use(result));
      }
    }
  }

  /** An annotation decides how the type is spelt, whatever is inside it. */
  private annotated(expression: Expression, expected: Expectation): TermB {
    return withSpelling(this.check(expression, expected), expected.spelling);
  }

  private body(body: Body, expected?: Expectation): TermB {
    const effects = body.slice(0, -1).map((expression) => define(undefined, this.check(expression)));
    return block(effects, this.check(last(body), expected));
  }

  /** Runs a body and gives `()`. */
  private discarded(body: Body): TermB {
    const term = this.body(body);
    return term.type === UNIT ? term : block([define(undefined, term)], UNIT_TERM);
  }

  private writtenTypeOf({ annotation }: Binder): Type | undefined {
    return this.environment.written(annotation);
  }

  /** The type of a recursive function, which comes from its annotations alone. */
  private signatureOf({ params, result }: LambdaExpression): Annotation {
    const declared = params.map((param) => ({ type: this.writtenTypeOf(param) ?? DYN, spelling: param.spelling }));
    const resultType = this.environment.written(result?.type) ?? DYN;
    return {
      type: dependentOn(
        params,
        functionType(
          declared.map(({ type }) => type),
          resultType,
        ),
      ),
      spelling: signatureSpelling(declared, { type: resultType, spelling: result?.spelling }),
    };
  }

  /** The type of a `tlambda`, if its annotations give all of it. */
  private declaredType(expression: Expression): Annotation | undefined {
    if (expression.kind === "lambda") return expression.result && this.signatureOf(expression);
    const body = expression.kind === "tlambda" && this.declaredType(expression.body);
    if (!body) return undefined;
    const quantified = (type: Type): Type => quantify("All", expression.variables, type);
    return { type: quantified(body.type), spelling: builtFrom([body], ([type]) => quantified(type)) };
  }

  /** It takes its answer types from the type that is expected of it. */
  private lambda(
    { params, body, span }: LambdaExpression,
    written: Annotation | undefined,
    expected?: Expectation,
  ): TermB {
    const variables = params.map((param) => this.environment.bind(param, this.writtenTypeOf(param) ?? DYN));
    const result = written && { ...written, type: this.environment.written(written.type) };
    const wanted = expected && withoutDependencies(withoutOuterRefinements(expected.type));
    const answers = wanted?.kind === "Function" ? answersOf(wanted) : [DYN, DYN];
    const label = this.environment.whole.hasControl ? newLabel(span, expected?.label) : undefined;
    const term = this.body(body, result && { ...result, subject: "The function's result", answer: answers[0] });
    const made = lambda(variables, result ? withSpelling(term, result.spelling) : term);
    return { ...made, type: dependentOn(params, withAnswers(made.type, answers)), label };
  }

  private binding({ binder, init }: Binding): Required<Definition<Cast>> {
    const type = this.writtenTypeOf(binder);
    const term = this.check(init, type && { type, spelling: binder.spelling, subject: binder.name });
    return { kind: "value", variable: this.environment.bind(binder, term.type, spellingOf(term)), init: term };
  }

  /**
   * The items of a file or a `letrec`, checked as written and returned with the functions first.
   * @param unannotated the type of an unannotated variable that is not a function; otherwise, its right side's
   */
  recursive(items: readonly Item[], unannotated?: Type): [functions: Definition<Cast>[], rest: Definition<Cast>[]] {
    const declared = items.map(({ binder, init }) => {
      const annotated = binder && this.writtenTypeOf(binder);
      if (annotated) return this.environment.bind(binder, annotated);
      const signature = init.kind === "lambda" ? this.signatureOf(init) : this.declaredType(init);
      const type = signature?.type ?? unannotated;
      return binder && type && this.environment.bind(binder, type, signature?.spelling);
    });
    const functions: Definition<Cast>[] = [];
    const rest: Definition<Cast>[] = [];
    items.forEach(({ binder, init }, i) => {
      const variable = declared[i];
      const expected = variable && { ...annotationOf(variable), subject: variable.name };
      if (!binder) rest.push(define(undefined, printed(delimited(this.check(init), init.span, this.environment))));
      // A predicate may need any of the definitions before it, so a refined function is not made early.
      else if (!variable || init.kind !== "lambda" || variable.type.kind === "Refine") {
        const step = variable ? define(variable, this.check(init, expected)) : this.binding({ binder, init });
        if (init.kind === "extern" || step.init.kind === "tlambda") functions.push(step);
        else rest.push(unannotated ? step : { ...step, init: delimited(step.init, init.span, this.environment) });
      } else {
        const made = (): TermB =>
          conform(this.lambda(init, init.result ?? { type: DYN }, expected), init.span, expected);
        functions.push(
          define(
            variable,
            this.diagnostics.attempt(made, () => standIn(expected)),
          ),
        );
      }
    });
    return [functions, rest];
  }

  private cond({ clauses, otherwise }: ExpressionOf<"cond">, expected?: Expectation): TermB {
    const all: Clause<Expression | undefined>[] = [...clauses, { test: undefined, body: otherwise }];
    const checked = this.inTurn(
      all,
      ({ test }) => test,
      false,
      ({ test, body }) => ({
        test: test && this.check(test, CONDITION),
        body: test ? this.guarded(test, true, () => this.body(body, expected)) : this.body(body, expected),
      }),
    );
    const branches = joinBranches(
      checked.map(({ body }) => body),
      all.map(({ body }) => body),
    );
    const term = checked.reduceRight(
      (no, { test }, i) => (test ? conditional(test, branches[i], no) : no),
      last(branches),
    );
    return speltAsBranches(term, branches);
  }

  private switch(expression: ExpressionOf<"switch">, expected?: Expectation): TermB {
    const subject = this.check(expression.subject, { type: INT, subject: "The subject of a switch" });
    const bodies = [...expression.clauses.map(({ body }) => body), expression.otherwise];
    const checked = bodies.map((body) => this.body(body, expected));
    const branches = joinBranches(checked, bodies);
    const seen = new Set<bigint>();
    const cases = expression.clauses.map(({ test }, i) => {
      return { keys: test.filter((key) => !seen.has(key) && seen.add(key)), body: branches[i] };
    });
    return speltAsBranches(
      { kind: "switch", type: branches[0].type, subject, cases, otherwise: last(branches) },
      branches,
    );
  }

  private connective({ kind, operands }: ExpressionOf<"and" | "or">): TermB {
    const wanted = { type: BOOL, subject: `An operand of ${kind}` };
    const terms = this.inTurn(
      operands,
      (operand) => operand,
      kind === "and",
      (operand) => this.check(operand, wanted),
    );
    if (terms.length === 0) return constant(BOOL, kind === "and");
    const decided = constant(BOOL, kind === "or");
    return terms.reduceRight((rest, test) =>
      kind === "and" ? conditional(test, rest, decided) : conditional(test, decided, rest),
    );
  }

  private repeat(expression: ExpressionOf<"repeat">): TermB {
    const bound = { type: INT, subject: "A bound of repeat" };
    const [from, to] = [this.check(expression.from, bound), this.check(expression.to, bound)];
    const given = expression.accumulator && this.binding(expression.accumulator);
    const { variable: accumulator, init } = given ?? { variable: { name: "_", type: UNIT }, init: UNIT_TERM };
    warnOfStatement(expression, accumulator.type, this);
    const counter = this.environment.bind(expression.counter, INT);
    const body = given
      ? this.check(expression.body, { ...annotationOf(accumulator), subject: `The next value of ${accumulator.name}` })
      : this.discarded([expression.body]);
    return { kind: "repeat", type: accumulator.type, counter, from, to, accumulator, init, body };
  }
}
