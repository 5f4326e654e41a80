/** The rules for the forms that make and use values of All and Exists types. */

import { checkBody } from "../../../front/check/bodies.js";
import type { Checker } from "../../../front/check/checker.js";
import { conform } from "../../../front/check/conform.js";
import type { Expectation, TermB } from "../../../front/check/expectation.js";
import { annotationOf, describe, rejectType, withSpelling } from "../../../front/check/spellings.js";
import type { ExpressionOf } from "../../../front/syntax/tree.js";
import { open, quantify } from "../../../ir/types/binders.js";
import { consistent } from "../../../ir/types/consistency.js";
import { type Annotation, openedWith } from "../../../ir/types/spelling.js";
import { DYN } from "../../../ir/types/type.js";
import { reject } from "../../../report/diagnostic.js";
import { plural } from "../../../support/collections.js";
import { outsideBinders, unrefined } from "../../contracts/check/values.js";
import { delimited } from "../../control/check.js";
import { ANY_PACKAGE } from "../types-keys.js";
import { checkNoEscape, spellingOfTypeLambda } from "./types.js";
import { instantiateAt, instantiatedAtDyn } from "./values.js";

/** @param body the type that its body declares, if any */
export function declaredByTypeLambda(
  { variables }: ExpressionOf<"tlambda">,
  body: Annotation | undefined,
): Annotation | undefined {
  return body && { type: quantify("All", variables, body.type), spelling: spellingOfTypeLambda(variables, body) };
}

/** A cast to an expected All goes inside where it can, so that the body still runs at each instantiation. */
export function checkTypeLambda(
  form: ExpressionOf<"tlambda">,
  expected: Expectation | undefined,
  checker: Checker,
): TermB {
  const { variables, span } = form;
  let body = delimited(checker.check(form.body), form.body.span, checker);
  if (expected?.type.kind === "All" && expected.type.count === variables.length) {
    const type = open(expected.type, variables);
    if (consistent(body.type, type)) body = conform(body, span, { ...expected, type });
  }
  return { kind: "tlambda", type: quantify("All", variables, body.type), variables, body };
}

export function checkInst({ subject, args, annotations, span }: ExpressionOf<"inst">, checker: Checker): TermB {
  const term = unrefined(checker.check(subject));
  const { type } = term;
  if (type === DYN) return term;
  if (type.kind !== "All") rejectType(term, subject.span, (got) => `expected a polymorphic value, got ${got}`);
  if (type.count !== args.length) {
    const message = `this takes ${plural(type.count ?? 0, "type argument")}, but is given ${args.length}`;
    const { shown, glossary } = describe(annotationOf(term));
    reject(span, message, `It has type ${shown[0]}.${glossary}`);
  }
  const written = args.map((arg) => checker.environment.written(arg));
  return withSpelling(instantiateAt(term, written), openedWith(annotationOf(term), annotations));
}

export function checkPack(form: ExpressionOf<"pack">, checker: Checker): TermB {
  const hidden = checker.environment.written(form.hidden);
  const type = checker.environment.written(form.type);
  const content = checker.check(form.subject, {
    type: open(type, [hidden]),
    spelling: openedWith(form, [{ type: hidden }]),
    subject: "The content of this package",
  });
  return withSpelling<TermB>({ kind: "pack", type, hidden, subject: content }, form.spelling);
}

/** It hands the expected type on to the tails of its body. */
export function checkUnpack(form: ExpressionOf<"unpack">, expected: Expectation | undefined, checker: Checker): TermB {
  const { variable: witness, binder, subject } = form;
  const given = instantiatedAtDyn(checker.check(subject));
  const type = given.type === DYN ? ANY_PACKAGE : given.type;
  if (type.kind !== "Exists") rejectType(given, subject.span, (got) => `expected a package, got ${got}`);
  const spelling = openedWith({ ...annotationOf(given), type }, [{ type: witness }]);
  const variable = checker.environment.bind(binder, open(type, [witness]), spelling);
  const end = form.body.at(-1)?.span ?? form.span;
  const ofTails = expected && { ...expected, unpacked: [witness, ...(expected.unpacked ?? [])] };
  const body = outsideBinders(checkBody(form, ofTails, checker), [binder], end);
  checkNoEscape(body.type, [witness], end);
  const opened = conform(given, subject.span, { type, subject: "A package" });
  return { kind: "unpack", type: body.type, witness, variable, subject: opened, body };
}
