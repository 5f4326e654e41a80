/** Types as they are written. */
import { last } from "../../support/collections.js";
import { nodesOf, showRegular, variableName } from "../../support/regular.js";
import { freeIn } from "./binders.js";
import { isCompound, type Type } from "./type.js";

/** Gives the name of a type that has one of its own. */
export type Naming = (type: Type) => string | undefined;

export function plainName({ variable, data, alias }: Type): string | undefined {
  return (variable ?? data ?? alias)?.name;
}

/** Names for a type's bound variables and cycles, other than those of its free variables. */
function unusedNames(within: readonly Type[]): { bound: (level: number) => string; cycle: (count: number) => string } {
  const taken = new Set(within.map(plainName));
  const levels = within.reduce((most, { level = 0, count = 0 }) => Math.max(most, level + count), 0);
  const names: string[] = [];
  let next = 0;
  const nameAt = (i: number): string => {
    while (names.length <= i) {
      const name = variableName(next++);
      if (!taken.has(name)) names.push(name);
    }
    return names[i];
  };
  return { bound: nameAt, cycle: (count) => nameAt(levels + count) };
}

function showHead(type: Type, parts: readonly string[], nameOf: Naming): string {
  const { kind } = type;
  if (kind === "Function") return `(${[...parts.slice(0, -1), "->", last(parts)].join(" ")})`;
  if (kind === "Answers") return `${parts[0]} #:answer ${parts[1]} ${parts[2]}`;
  const name = kind === "Bottom" ? "⊥" : (nameOf(type) ?? kind);
  return parts.length === 0 ? name : `(${name} ${parts.join(" ")})`;
}

/** A cycle cannot start at answer types, nor at a type whose variable a quantifier on the way has bound again. */
function closes(type: Type, between: readonly Type[]): boolean {
  const free = [...freeIn(type)].flatMap(({ level }) => level ?? []);
  const rebinds = ({ level = 0, count = 0 }: Type): boolean => free.some((own) => own >= level && own < level + count);
  return type.kind !== "Answers" && !between.some(rebinds);
}

export function showType(root: Type): string {
  return showTypeWith(root, plainName);
}

export function showTypeWith(root: Type, nameOf: Naming): string {
  const showStructure = (type: Type, parts: readonly string[]): string => showHead(type, parts, nameOf);
  if (!isCompound(root) && !root.code) return showStructure(root, []);
  const within = nodesOf(root);
  const { bound, cycle } = unusedNames(within);
  const termNames = new Map(
    within.flatMap(({ names = [], level = 0 }) =>
      names.flatMap((name, i) => (name ? [[level + i, name] as const] : [])),
    ),
  );
  // A Dependent's body is always the node that was shown just before it.
  let previous: readonly string[] = [];
  const showNode = (type: Type, parts: string[]): string => {
    const { kind, level = 0, count = 0, names, code, contract } = type;
    const body = previous;
    previous = parts;
    if (contract) return contract.text;
    if (names)
      return showStructure(
        type.parts[0],
        body.map((part, i) => (names[i] ? `[${names[i]} : ${part}]` : part)),
      );
    if (kind === "Bound") return bound(level);
    if (count > 0)
      return `(${kind} (${Array.from({ length: count }, (_, i) => bound(level + i)).join(" ")}) ${parts[0]})`;
    const isBound = (i: number): boolean => type.parts[i].kind === "Bound";
    if (kind === "Like")
      return showStructure(
        type,
        parts.map((part, i) => (isBound(i) && termNames.get(type.parts[i].level ?? 0)) || part),
      );
    if (!code) return showStructure(type, parts);
    const text = code.show(
      parts.map((part, i) => (isBound(i) ? undefined : part)).slice(code.typeCount + Number(kind === "Refine")),
    );
    return kind === "Refine" ? `(Refine [${code.subjectName} : ${parts[0]}] ${text})` : text;
  };
  return showRegular(root, showNode, (name, body) => `(Rec ${name} ${body})`, cycle, closes);
}
