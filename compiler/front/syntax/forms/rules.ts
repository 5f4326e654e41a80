/**
 * Every special form. To add one, write its parser in this folder and give it a line here. A form that is sugar builds
 * the nodes that tree.ts already has, as a named `let` does. Those hold binders and not names, so nothing that a program
 * defines can change its meaning.
 */

import { reject } from "../../../report/diagnostic.js";
import { EXTENSION_RULES } from "../extensions.js";
import type { Form, Rule } from "../form.js";
import { doubtDeclaration } from "../recovery.js";
import type { Expression } from "../tree.js";
import { parseBegin, parseLambda, parseLet, parseLetrec, parseLetStar } from "./bindings.js";
import { parseCond, parseConnective, parseIf, parseMatch, parseSwitch, parseWhen } from "./branches.js";
import { parseRepeat } from "./repeat.js";
import { parseAnn, parseIs, parseListOf, parseTuple, parseTupleProj, parseUnary, referenceRules } from "./values.js";

function misplaced(keyword: string, where: string, note?: string): Rule {
  const parse = ({ datum, scope, span }: Form): Expression => {
    doubtDeclaration(datum, scope.types.doubts);
    return reject(span, `${keyword} is allowed only ${where}`, note);
  };
  return [keyword, "...", parse];
}

const RULES: readonly Rule[] = [
  ["lambda", "(P ...) [: T] E ...+", (form) => form.orSalvaged(parseLambda)],
  ["ann", 'E T ["label"]', parseAnn],
  [":", 'E T ["label"]', parseAnn],
  ["let", "[NAME] ([x [: T] E] ...) E ...+", (form) => form.orSalvaged(parseLet)],
  ["let*", "([x [: T] E] ...) E ...+", (form) => form.orSalvaged(parseLetStar)],
  ["letrec", "([x [: T] E] ...) E ...+", (form) => form.orSalvaged(parseLetrec)],
  ["if", "TEST THEN ELSE", parseIf],
  ["cond", "[TEST E ...+] ... [else E ...+]", parseCond],
  ["switch", "E [(n ...+) E ...+] ... [else E ...+]", parseSwitch],
  ["and", "E ...", (form) => parseConnective("and", form)],
  ["or", "E ...", (form) => parseConnective("or", form)],
  ["when", "TEST E ...+", (form) => parseWhen("when", form)],
  ["unless", "TEST E ...+", (form) => parseWhen("unless", form)],
  ["begin", "E ...+", parseBegin],
  ["repeat", "(i FROM TO) [[x [: T] E]] E", parseRepeat],
  ["tuple", "E ...", parseTuple],
  ["tuple-proj", "TUPLE INDEX", parseTupleProj],
  ["time", "E", (form) => parseUnary("time", form)],
  ["display", "E", (form) => parseUnary("display", form)],
  ["error", "E", (form) => parseUnary("error", form)],
  ["is?", "E KIND", parseIs],
  ["list", "E ...", parseListOf],
  ["match", "E [PATTERN E ...+] ...+", parseMatch],
  ...EXTENSION_RULES,
  misplaced("define", "at top level", "Use let or letrec here."),
  misplaced("extern", "at top level"),
  misplaced("define-type", "at top level"),
  misplaced("define-data", "at top level"),
  misplaced("module", "around a whole file"),
  misplaced("imports", "straight after a module's name"),
  misplaced("exports", "straight after a module's name"),
  ...referenceRules("box", "box", ["VALUE"]),
  ...referenceRules("box", "unbox", ["BOX"]),
  ...referenceRules("box", "box-set!", ["BOX", "VALUE"]),
  ...referenceRules("vector", "vector", ["LENGTH", "FILL"]),
  ...referenceRules("vector", "vector-ref", ["VECTOR", "INDEX"]),
  ...referenceRules("vector", "vector-set!", ["VECTOR", "INDEX", "VALUE"]),
  ...referenceRules("vector", "vector-length", ["VECTOR"]),
];

/** By keyword. */
export const FORMS = new Map(
  RULES.map(([keyword, operands, parse]) => [keyword, { usage: `(${keyword} ${operands})`, parse }]),
);
