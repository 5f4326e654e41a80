/**
 * Gradual type checking and cast insertion. Takes the syntax tree; gives a well-typed term of λB in which every
 * use of consistency is an explicit cast, labelled with the expression whose value it casts.
 */

import { exportOperation, externFunction } from "../boundary/boundary.js";
import type { Cast } from "../calculi/blame.js";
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
  type Variable,
} from "../calculi/term.js";
import { type Diagnostics, reject } from "../report/diagnostic.js";
import { last, present } from "../support/collections.js";
import type { Binder, Binding, Body, Expression, ExpressionOf, Item, LambdaExpression } from "../syntax/tree.js";
import { consistent, meet } from "../types/consistency.js";
import { quantify } from "../types/quantifiers.js";
import { BOOL, DYN, functionType, INT, showType, type Type, tupleType, UNIT } from "../types/type.js";
import { checkConstruction, constructionOf, constructorValue } from "./construct.js";
import { type Checked, conform, Environment, type Expectation, sealed, withoutAll } from "./context.js";
import { compileMatch } from "./decision-tree.js";
import { checkCall, checkField, checkIs, checkReference, primitiveValue } from "./operations.js";
import { missingCase, typePattern } from "./patterns.js";
import { checkInst, checkPack, checkTypeLambda, checkUnpack } from "./polymorphism.js";
import type { Ports } from "./ports.js";

const CONDITION: Expectation = { type: BOOL, subject: "A condition" };

/** The type of a recursive function, which comes from its annotations alone. */
function signatureOf({ params, result }: LambdaExpression): Type {
  const paramTypes = params.map((param) => param.annotation ?? DYN);
  return functionType(paramTypes, result ?? DYN);
}

/** The type of a `tlambda`, if its annotations give all of it. */
function declaredType(expression: Expression): Type | undefined {
  if (expression.kind === "lambda") return expression.result && signatureOf(expression);
  const body = expression.kind === "tlambda" && declaredType(expression.body);
  return body ? quantify("All", expression.variables, body) : undefined;
}

function printed(result: Checked): Checked {
  return result.type === UNIT ? result : operate("print", [withoutAll(result)], UNIT);
}

/** A program with an error is never run, so any term of the right type will do. */
function standIn(expected: Expectation | undefined): Checked {
  return use({ name: "invalid", type: expected?.type ?? DYN });
}

/** How many patterns may be looked at in taking one `match` apart. */
const MOST_MATCH_WORK = 2_000_000;

class Checker {
  private readonly environment = new Environment();

  constructor(
    private readonly diagnostics: Diagnostics,
    private readonly ports: Ports,
  ) {}

  export(binder: Binder): Definition<Cast> {
    const value = withoutAll(this.environment.use(binder, binder.span));
    return define(undefined, exportOperation(this.ports.export(binder, value.type), value));
  }

  /** After an error the expression counts as having whatever type is wanted, so that no other error follows from it. */
  readonly check = (expression: Expression, expected?: Expectation): Checked =>
    this.diagnostics.attempt(
      () => this.checkTails(expression, expected),
      () => standIn(expected),
    );

  /** An expected type reaches the tails of the forms that have tails, and each tail is cast to it. */
  private checkTails(expression: Expression, expected?: Expectation): Checked {
    const construction = constructionOf(expression);
    if (construction)
      return conform(checkConstruction(expression, construction, expected, this.check), expression.span, expected);
    switch (expression.kind) {
      case "let": {
        const steps = expression.bindings.map((binding) => this.binding(binding));
        return block(steps, this.body(expression.body, expected));
      }
      case "letrec": {
        const steps = this.recursive(expression.bindings, DYN).flat();
        const body = this.body(expression.body, expected);
        return { kind: "letrec", type: body.type, steps, body };
      }
      case "cond":
        return this.cond(expression, expected);
      case "switch":
        return this.switch(expression, expected);
      case "match":
        return this.match(expression, expected);
      case "unpack": {
        const opened = withoutAll(this.check(expression.subject));
        return checkUnpack(expression, opened, expected, this.environment, (body, tail) => this.body(body, tail));
      }
      default:
        return conform(this.infer(expression, expected), expression.span, expected);
    }
  }

  private infer(
    expression: Exclude<Expression, { kind: "let" | "letrec" | "cond" | "switch" | "match" | "unpack" }>,
    expected?: Expectation,
  ): Checked {
    const { span } = expression;
    switch (expression.kind) {
      case "literal":
        return constant(expression.literal.type, expression.literal.value);
      case "variable": {
        const { binder } = expression;
        return binder.ctor ? constructorValue(binder.ctor, expression, expected) : this.environment.use(binder, span);
      }
      case "invalid":
        return standIn(expected);
      case "extern":
        return externFunction(this.ports.extern(expression.binder), expression.binder.annotation ?? DYN);
      case "tlambda":
        return checkTypeLambda(expression, expected, this.check);
      case "inst":
        return checkInst(expression, this.check);
      case "pack":
        return checkPack(expression, this.check);
      case "empty-vector":
        return operate("vector", [], present(expected, "the type of an empty vector").type, span);
      case "list":
        throw new Error("a list is a construction");
      case "is?":
        return checkIs(expression, this.check);
      case "display":
        return operate("display", [sealed(this.check(expression.subject))], UNIT);
      case "error":
        return operate("error", [sealed(this.check(expression.subject))], expected?.type ?? DYN, span);
      case "primitive":
        return primitiveValue(expression.name, span);
      case "lambda":
        return this.lambda(expression, expression.result);
      case "call":
        return checkCall(expression, expected, this.check);
      case "ann": {
        const { subject, type, label } = expression;
        return this.check(subject, { type, label, subject: "The annotated expression" });
      }
      case "and":
      case "or":
        return this.connective(expression);
      case "when":
      case "unless": {
        const test = this.check(expression.test, CONDITION);
        const body = this.discarded(expression.body);
        return expression.kind === "when" ? conditional(test, body, UNIT_TERM) : conditional(test, UNIT_TERM, body);
      }
      case "repeat":
        return this.repeat(expression);
      case "tuple": {
        const fields = expression.fields.map((field) => this.check(field));
        return operate("tuple", fields, tupleType(fields.map((field) => field.type)));
      }
      case "tuple-proj":
        return checkField(expression, this.check);
      case "reference":
        return checkReference(expression, this.check);
      case "time": {
        const subject = this.check(expression.subject);
        const [start, result] = [
          { name: "start", type: INT },
          { name: "result", type: subject.type },
        ];
        const report = define<Cast>(undefined, operate("report-time-since", [use(start)], UNIT));
        return block([define(start, operate("clock", [], INT)), define(result, subject), report], use(result));
      }
    }
  }

  private body(body: Body, expected?: Expectation): Checked {
    const effects = body.slice(0, -1).map((expression) => define(undefined, this.check(expression)));
    return block(effects, this.check(last(body), expected));
  }

  /** Runs a body and gives `()`. */
  private discarded(body: Body): Checked {
    const term = this.body(body);
    return term.type === UNIT ? term : block([define(undefined, term)], UNIT_TERM);
  }

  private lambda({ params, body }: LambdaExpression, result: Type | undefined): Checked {
    const variables = params.map((param) => this.environment.bind(param, param.annotation ?? DYN));
    return lambda(variables, this.body(body, result && { type: result, subject: "The function's result" }));
  }

  private binding({ binder, init }: Binding): Required<Definition<Cast>> {
    const term = this.check(init, binder.annotation && { type: binder.annotation, subject: binder.name });
    return { kind: "value", variable: this.environment.bind(binder, term.type), init: term };
  }

  /**
   * The items of a file or a `letrec`, checked as written and returned with the functions first.
   * @param unannotated the type of an unannotated variable that is not a function; otherwise, its right side's
   */
  recursive(items: readonly Item[], unannotated?: Type): [functions: Definition<Cast>[], rest: Definition<Cast>[]] {
    const declared = items.map(({ binder, init }) => {
      const type =
        binder?.annotation ?? (init.kind === "lambda" ? signatureOf(init) : (declaredType(init) ?? unannotated));
      return binder && type && this.environment.bind(binder, type);
    });
    const functions: Definition<Cast>[] = [];
    const rest: Definition<Cast>[] = [];
    items.forEach(({ binder, init }, i) => {
      const variable = declared[i];
      const expected = variable && { type: variable.type, subject: variable.name };
      if (!binder) rest.push(define(undefined, printed(this.check(init))));
      else if (!variable || init.kind !== "lambda") {
        const step = variable ? define(variable, this.check(init, expected)) : this.binding({ binder, init });
        (init.kind === "extern" || step.init.kind === "tlambda" ? functions : rest).push(step);
      } else {
        const made = (): Checked => conform(this.lambda(init, init.result ?? DYN), init.span, expected);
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

  /** Gives branches one type. They have it already if one was expected; otherwise it is their meet. */
  private join(branches: readonly Checked[], bodies: readonly Body[]): Checked[] {
    const spans = bodies.map((body) => last(body).span);
    const type = branches.reduce((earlier, { type: next }, i) => {
      if (consistent(earlier, next) || consistent(next, earlier)) return meet(earlier, next);
      const message = `this branch has type ${showType(next)}, but the ones before it have type ${showType(earlier)}`;
      return reject(spans[i], message, "To let the branches differ, annotate the whole form as Dyn.");
    }, DYN);
    return branches.map((branch, i) => conform(branch, spans[i], { type, subject: "Each branch" }));
  }

  private cond({ clauses, otherwise }: ExpressionOf<"cond">, expected?: Expectation): Checked {
    const checked = clauses.map(({ test, body }) => [this.check(test, CONDITION), this.body(body, expected)]);
    const bodies = [...clauses.map(({ body }) => body), otherwise];
    const branches = this.join([...checked.map(([, body]) => body), this.body(otherwise, expected)], bodies);
    return checked.reduceRight((no, [test], i) => conditional(test, branches[i], no), last(branches));
  }

  private switch(expression: ExpressionOf<"switch">, expected?: Expectation): Checked {
    const subject = this.check(expression.subject, { type: INT, subject: "The subject of a switch" });
    const bodies = [...expression.clauses.map(({ body }) => body), expression.otherwise];
    const checked = bodies.map((body) => this.body(body, expected));
    const branches = this.join(checked, bodies);
    const seen = new Set<bigint>();
    const cases = expression.clauses.map(({ test }, i) => {
      return { keys: test.filter((key) => !seen.has(key) && seen.add(key)), body: branches[i] };
    });
    return { kind: "switch", type: branches[0].type, subject, cases, otherwise: last(branches) };
  }

  private match({ subject, clauses, span }: ExpressionOf<"match">, expected?: Expectation): Checked {
    const value = withoutAll(this.check(subject));
    const typed = clauses.map(({ test, body }) => {
      const variables: Variable[] = [];
      const bind = (binder: Binder, type: Type): Variable =>
        variables[variables.push(this.environment.bind(binder, type)) - 1];
      return { pattern: typePattern(test, value.type, bind), variables, body: this.body(body, expected) };
    });
    const bodies = this.join(
      typed.map(({ body }) => body),
      clauses.map(({ body }) => body),
    );
    let work = 0;
    const spend = (amount: number): void => {
      work += amount;
      if (work > MOST_MATCH_WORK)
        reject(span, "this match has too many combinations of cases to compile", "Split it into nested matches.");
    };
    const [missing] =
      missingCase(
        typed.map(({ pattern }) => [pattern]),
        [value.type],
        spend,
      ) ?? [];
    if (missing) {
      const note = `A match on a value of type ${showType(value.type)} must cover every case. Add a clause for that one, or for _.`;
      this.diagnostics.error(span, `this match has no clause for ${missing === "_" ? "other values" : missing}`, note);
    }
    const { term, unreached } = compileMatch(
      value,
      typed.map((clause, i) => ({ ...clause, body: bodies[i] })),
      span,
      spend,
    );
    for (const i of unreached) {
      this.diagnostics.warn(
        clauses[i].test.span,
        "this clause is unreachable",
        "The clauses before it take every value that it matches.",
      );
    }
    return term;
  }

  private connective({ kind, operands }: ExpressionOf<"and" | "or">): Checked {
    const terms = operands.map((operand) => this.check(operand, { type: BOOL, subject: `An operand of ${kind}` }));
    if (terms.length === 0) return constant(BOOL, kind === "and");
    const decided = constant(BOOL, kind === "or");
    return terms.reduceRight((rest, test) =>
      kind === "and" ? conditional(test, rest, decided) : conditional(test, decided, rest),
    );
  }

  private repeat(expression: ExpressionOf<"repeat">): Checked {
    const bound = { type: INT, subject: "A bound of repeat" };
    const [from, to] = [this.check(expression.from, bound), this.check(expression.to, bound)];
    const given = expression.accumulator && this.binding(expression.accumulator);
    const { variable: accumulator, init } = given ?? { variable: { name: "_", type: UNIT }, init: UNIT_TERM };
    const counter = this.environment.bind(expression.counter, INT);
    const body = given
      ? this.check(expression.body, { type: accumulator.type, subject: `The next value of ${accumulator.name}` })
      : this.discarded([expression.body]);
    return { kind: "repeat", type: accumulator.type, counter, from, to, accumulator, init, body };
  }
}

/**
 * A program is one `letrec`, whose steps define the names and print the results of each module in turn.
 * @param exports what to hand to the host at the end
 */
export function checkProgram(
  modules: readonly (readonly Item[])[],
  exports: readonly Binder[],
  ports: Ports,
  diagnostics: Diagnostics,
): Checked {
  const checker = new Checker(diagnostics, ports);
  const checked = modules.map((items) => checker.recursive(items));
  const steps = [
    checked.flatMap(([functions]) => functions),
    checked.flatMap(([, rest]) => rest),
    exports.map((binder) => checker.export(binder)),
  ];
  return { kind: "letrec", type: UNIT, steps: steps.flat(), body: UNIT_TERM };
}
