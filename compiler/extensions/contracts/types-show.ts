/** Types with contracts, as they are written. */
import type { Type } from "../../ir/types/type.js";
import { present } from "../../support/collections.js";

/** Shows a node as its name or its arrow with its parts. */
export type ShowPlainly = (type: Type, parts: readonly string[]) => string;

/** The name that a Dependent gives to the variable of each level. */
export function termNamesIn(within: readonly Type[]): Map<number, string> {
  const termNames = new Map<number, string>();
  for (const { names = [], level = 0 } of within) {
    for (const [i, name] of names.entries()) if (name) termNames.set(level + i, name);
  }
  return termNames;
}

/** @param bodyParts the parts of the function or tuple type under it */
export function showDependent(
  { names = [], parts }: Type,
  bodyParts: readonly string[],
  showPlainly: ShowPlainly,
): string {
  const named = bodyParts.map((part, i) => (names[i] ? `[${names[i]} : ${part}]` : part));
  return showPlainly(parts[0], named);
}

export function showLike(
  type: Type,
  parts: readonly string[],
  termNames: ReadonlyMap<number, string>,
  showPlainly: ShowPlainly,
): string {
  const indices = type.parts.map(({ kind, level = 0 }, i) => {
    const name = kind === "Bound" ? termNames.get(level) : undefined;
    return name ?? parts[i];
  });
  return showPlainly(type, indices);
}

/** A Refine or an Index. A captured variable that is bound in the type keeps the name that the code has for it. */
export function showWithCode(type: Type, parts: readonly string[]): string {
  const code = present(type.code, "code");
  const given = parts.map((part, i) => (type.parts[i].kind === "Bound" ? undefined : part));
  if (type.kind === "Index") return code.show(given.slice(code.typeCount));
  const predicate = code.show(given.slice(1 + code.typeCount));
  return `(Refine [${code.subjectName} : ${parts[0]}] ${predicate})`;
}
