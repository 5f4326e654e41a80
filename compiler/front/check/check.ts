/**
 * Gradual type checking and cast insertion, as in Figure 3. Takes the syntax tree; gives a well-typed term of λB in
 * which every use of consistency is an explicit cast, labelled with the expression whose value it casts.
 *
 * This file only finds the rule for each form. A rule takes the expression, what is expected of it if it can use that,
 * and the checker for its parts.
 */

import type { Diagnostics } from "../../report/diagnostic.js";
import type { Expression } from "../syntax/tree.js";
import { checkExtern } from "./adapters.js";
import { checkCond, checkConnective, checkSwitch, checkWhen } from "./branches.js";
import { checkCall } from "./calls.js";
import type { Assumption, Checker, Whole } from "./checker.js";
import { standIn } from "./conform.js";
import { checkConstruction, constructionOf, constructorValue, listConstruction } from "./construct.js";
import { checkAnn, checkLet, checkLetrec } from "./definitions.js";
import type { Environment } from "./environment.js";
import type { Expectation, TermB } from "./expectation.js";
import { checkExtensionForm, meetExpectation } from "./extensions.js";
import { checkLambda } from "./functions.js";
import { checkMatch } from "./match.js";
import { checkDisplay, checkError, checkField, checkIs, checkTime, checkTuple } from "./operations.js";
import { placedAt } from "./places.js";
import { primitiveValue } from "./primitives.js";
import { checkEmptyVector, checkReference } from "./references.js";
import { checkRepeat } from "./repeat.js";

function checkForm(expression: Expression, expected: Expectation | undefined, checker: Checker): TermB {
  const { span } = expression;
  const cast = (term: TermB): TermB => meetExpectation(term, expression, expected, checker);
  switch (expression.kind) {
    // These hand the expected type on to their tails, and each tail is cast to it.
    case "let":
      return checkLet(expression, expected, checker);
    case "letrec":
      return checkLetrec(expression, expected, checker);
    case "cond":
      return checkCond(expression, expected, checker);
    case "switch":
      return checkSwitch(expression, expected, checker);
    case "match":
      return checkMatch(expression, expected, checker);

    // A construction takes its type arguments from the expected type.
    case "list":
      return checkConstruction(listConstruction(expression), expected, checker);
    case "call": {
      const construction = constructionOf(expression);
      if (construction) return checkConstruction(construction, expected, checker);
      return cast(checkCall(expression, expected, checker));
    }

    // The rest have a type of their own, which is then cast to the expected one.
    case "literal":
      return cast({ kind: "constant", type: expression.literal.type, value: expression.literal.value, span });
    case "variable": {
      const { binder } = expression;
      if (binder.ctor) return cast(constructorValue(binder.ctor, span, expected, checker));
      return cast(checker.environment.use(binder, span));
    }
    case "primitive":
      return cast(primitiveValue(expression, expected));
    case "extern":
      return cast(checkExtern(expression, checker));
    case "lambda":
      return cast(checkLambda(expression, expected, checker));
    case "ann":
      return cast(checkAnn(expression, checker));
    case "and":
    case "or":
      return cast(checkConnective(expression, checker));
    case "when":
    case "unless":
      return cast(checkWhen(expression, checker));
    case "repeat":
      return cast(checkRepeat(expression, checker));
    case "tuple":
      return cast(checkTuple(expression, checker));
    case "tuple-proj":
      return cast(checkField(expression, checker));
    case "reference":
      return cast(checkReference(expression, checker));
    case "empty-vector":
      return cast(checkEmptyVector(expression, expected));
    case "is?":
      return cast(checkIs(expression, checker));
    case "display":
      return cast(checkDisplay(expression, checker));
    case "error":
      return cast(checkError(expression, expected, checker));
    case "time":
      return cast(checkTime(expression, checker));
    case "invalid":
      return cast(standIn(expected));

    default:
      return checkExtensionForm(expression, expected, checker);
  }
}

export class TypeChecker implements Checker {
  constructor(
    readonly whole: Whole,
    readonly diagnostics: Diagnostics,
    readonly environment: Environment,
    readonly assumption?: Assumption,
  ) {}

  check(expression: Expression, expected?: Expectation): TermB {
    return this.diagnostics.attempt(
      () => placedAt(expression.span, checkForm(expression, expected, this)),
      () => standIn(expected),
    );
  }

  assuming(test: Expression, holds: boolean): Checker {
    return new TypeChecker(this.whole, this.diagnostics, this.environment, { test, holds, outer: this.assumption });
  }

  within(environment: Environment): Checker {
    return new TypeChecker(this.whole, this.diagnostics, environment);
  }
}
