import { type Annotation, partSpellings } from "../../ir/types/spelling.js";
import type { Type } from "../../ir/types/type.js";
import { reject } from "../../report/diagnostic.js";
import { plural } from "../../support/collections.js";
import type { ExpressionOf } from "../syntax/tree.js";
import { describe } from "./spellings.js";

function noteOn(callee: Annotation, params: readonly Type[]): string | undefined {
  if (callee.type.kind === "All") {
    const { shown, glossary } = describe(callee);
    return `It has type ${shown[0]}.${glossary}`;
  }
  const spellings = partSpellings(callee);
  const { shown, glossary } = describe(...params.map((type, i) => ({ type, spelling: spellings[i] })));
  return params.length > 0 ? `It expects ${shown.join(", ")}.${glossary}` : undefined;
}

/** Rejects a call that has too few operands or too many. */
export function checkCount(
  { args, span }: ExpressionOf<"call">,
  callee: Annotation,
  params: readonly Type[],
  name: string,
): void {
  if (args.length === params.length) return;
  reject(
    span,
    `${name} takes ${plural(params.length, "argument")}, but is given ${args.length}`,
    noteOn(callee, params),
  );
}
