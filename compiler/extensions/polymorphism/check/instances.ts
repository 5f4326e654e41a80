/** A call of a polymorphic function takes its type arguments from the operands, and the rest from the expected type. */

import type { Checker } from "../../../front/check/checker.js";
import { consultOperands } from "../../../front/check/construct.js";
import type { Expectation, Finish, TermB } from "../../../front/check/expectation.js";
import { consult, settled } from "../../../front/check/inference.js";
import { checkCount } from "../../../front/check/operand-count.js";
import { annotationOf, speltAsOperands } from "../../../front/check/spellings.js";
import type { ExpressionOf } from "../../../front/syntax/tree.js";
import { open, repeatedFor } from "../../../ir/types/binders.js";
import { parameter } from "../../../ir/types/datatype.js";
import { withoutContracts } from "../../../ir/types/extensions.js";
import { type Annotation, openedWith } from "../../../ir/types/spelling.js";
import { BOTTOM, DYN, paramsOf, resultOf, type Type } from "../../../ir/types/type.js";
import { unrefined } from "../../contracts/check/values.js";
import { groundUnderAll, instanceAtDyn } from "../types.js";
import { implicitInstance } from "./values.js";

export interface InferredCallee {
  /** The instance. */
  readonly term: TermB;
  /** For each operand. */
  readonly finishers: readonly Finish[];
  /** The type of the instance, with the aliases that the finished operands give to the type arguments. */
  readonly speltBy: (operands: readonly TermB[]) => Annotation;
}

/** The body of an All, with the parameters from `first` on for its variables. */
function openWithParameters(type: Type, first: number): Type {
  const parameters = repeatedFor(type, DYN).map((_, i) => parameter(first + i));
  return open(type, parameters);
}

function speltInstance(instance: TermB, operands: readonly TermB[]): Annotation {
  if (instance.kind !== "inst") return annotationOf(instance);
  const { subject, args, type } = instance;
  const templates = (): readonly Type[] =>
    paramsOf(instanceAtDyn(openWithParameters(withoutContracts(subject.type), 0)));
  const inferred = speltAsOperands(args, templates, operands);
  return inferred ? { type, spelling: openedWith(annotationOf(subject), inferred) } : annotationOf(instance);
}

/** Gives nothing unless the callee has one All or more around a function type. */
export function inferInstance(
  callee: TermB,
  call: ExpressionOf<"call">,
  name: string,
  expected: Expectation | undefined,
  checker: Checker,
): InferredCallee | undefined {
  let template = withoutContracts(callee.type);
  const ground = template.kind === "All" ? groundUnderAll(template) : undefined;
  if (ground?.kind !== "Function") return undefined;
  checkCount(call, annotationOf(callee), paramsOf(ground), name);
  let count = 0;
  while (template.kind === "All") {
    const first = count;
    count += template.count ?? 0;
    template = openWithParameters(template, first);
  }
  const said = Array<Type>(count).fill(BOTTOM);
  const hinted = Array<Type>(count).fill(BOTTOM);
  const finishers = consultOperands(call.args, paramsOf(template), said, checker);
  if (expected) consult(resultOf(template), expected.type, hinted);
  const args = said.map((arg, i) => settled(arg, hinted[i]));
  let term = unrefined(callee);
  while (args.length > 0) term = unrefined(implicitInstance(term, args.splice(0, term.type.count)));
  return { term, finishers, speltBy: (operands) => speltInstance(term, operands) };
}
