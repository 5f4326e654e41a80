/** Values as text, as runtime-as/print/ writes them. */
import { MOST_PRINTED_INSTANCES } from "../../runtime-as/layout.js";
import { ANY_IDENTITY, type Canonical, coercionsOnFields } from "../ir/calculi/canonical.js";
import { compose } from "../ir/calculi/compose.js";
import { isEager, isStructure } from "../ir/calculi/structure.js";
import { showLiteral } from "../ir/literal.js";
import { CONS, LIST, printedName } from "../ir/types/datatype.js";
import { CHAR, isBox, isMonotonic } from "../ir/types/type.js";
import type { Rules } from "./rules.js";
import type { CastValue, ClosureValue, Location, Value } from "./value.js";

/** A value in a message is cut short after this many characters. */
const MOST_IN_MESSAGE = 80;

export const SEALED = "#<sealed>";

/** A value, and the coercion that a read would put on it. That is never applied: it only says what is sealed. */
interface Viewed<C> {
  readonly kind: "viewed";
  readonly value: Value<C>;
  readonly view: Canonical;
  /** How many polymorphic values it is inside. */
  readonly depth: number;
}

/** Gives pieces of text. Where it gives a `tlambda` instead, it goes on with that value's instance at Dyn. */
export type Printing<C> = Generator<string | ClosureValue<C>, void, Value<C> | undefined>;

function viewed<C>(value: Value<C>, view = ANY_IDENTITY, depth = 0): Viewed<C> {
  return { kind: "viewed", value, view, depth };
}

/** The value under all its casts, with the coercion on its parts or its instance. Gives nothing if it is sealed. */
function uncast<C>(
  seen: Viewed<C>,
  { canonical }: Rules<C>,
): { value: Exclude<Value<C>, CastValue<C>>; view: Canonical } | undefined {
  let { value, view } = seen;
  for (; value.kind === "cast"; value = value.subject) view = canonical ? compose(canonical(value.cast), view) : view;
  while (!isStructure(view) && view.kind !== "id" && view.kind !== "instantiate") {
    if (view.kind === "generalise") view = view.parts[2];
    else if (view.kind === "test") view = view.parts[1];
    else if (view.kind === "convert") view = ANY_IDENTITY;
    else if ("ground" in view && view.ground.variable) return undefined;
    else view = view.parts[0] ?? ANY_IDENTITY;
  }
  return { value, view };
}

function fieldsOf<C>({ fields, ctor }: Value<C> & { kind: "record" }, view: Canonical, depth: number): Viewed<C>[] {
  return fields.map((field, i) => viewed(field, isEager(view) ? coercionsOnFields(view, ctor)[i] : undefined, depth));
}

function elementsOf<C>(list: Value<C>, view: Canonical, depth: number): Viewed<C>[] {
  const elements: Viewed<C>[] = [];
  for (let rest = list; rest.kind === "record" && rest.ctor === CONS; rest = rest.fields[1])
    elements.push(fieldsOf(rest, view, depth)[0]);
  return elements;
}

/** Each cell is read when its turn comes, since the body of a `tlambda` before it may write to it. */
function cellsOf<C>({ cells }: Location<C>, view: Canonical | undefined, depth: number): Viewed<C>[] {
  return cells.map((_, i) => ({
    kind: "viewed",
    get value(): Value<C> {
      return cells[i];
    },
    view: view ?? ANY_IDENTITY,
    depth,
  }));
}

/** @param showsContents shows what a box or a vector really holds, whatever a read of it would seal or unseal */
function* piecesOf<C>(root: Value<C>, rules: Rules<C>, showsContents: boolean): Printing<C> {
  const open = new Set<Location<C>["own"]>();
  const pending: (Viewed<C> | string | { readonly kind: "close"; readonly location: Location<C> })[] = [viewed(root)];
  const enclose = (start: string, gap: string, parts: readonly Viewed<C>[], end: string): void => {
    pending.push(end);
    for (let i = parts.length - 1; i >= 0; i--) pending.push(parts[i], i > 0 ? " " : gap);
    pending.push(start);
  };
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "string") {
      yield next;
      continue;
    }
    if (next.kind === "close") {
      open.delete(next.location.own);
      continue;
    }
    const { depth } = next;
    const { value, view = ANY_IDENTITY } = uncast(next, rules) ?? {};
    if (!value) yield SEALED;
    else if (value.kind === "constant") yield showLiteral(value);
    else if (value.kind === "closure" && value.lambda.kind === "tlambda") {
      const instance = depth < MOST_PRINTED_INSTANCES ? yield value : undefined;
      if (instance) pending.push(viewed(instance, view.parts[0], depth + 1));
      else yield depth < MOST_PRINTED_INSTANCES ? "#<polymorphic>" : "...";
    } else if (value.kind === "package") yield "#<package>";
    else if (value.kind === "record") {
      if (value.ctor?.data.isOpaque) yield printedName(value.ctor);
      else if (value.type.data === LIST) enclose("(list", " ", elementsOf(value, view, depth), ")");
      else enclose(`(${value.ctor?.name ?? "tuple"}`, " ", fieldsOf(value, view, depth), ")");
    } else if (value.kind !== "location") yield "#<function>";
    else if (open.has(value.own)) yield "...";
    else {
      open.add(value.own);
      pending.push({ kind: "close", location: value });
      const cells = cellsOf(value, showsContents || isMonotonic(value.type) ? undefined : view.parts[1], depth);
      enclose(isBox(value.type) ? "#&" : "#(", "", cells, isBox(value.type) ? "" : ")");
    }
  }
}

/** @param displayed leaves a string or a character bare */
export function* printing<C>(root: Value<C>, rules: Rules<C>, displayed: boolean): Printing<C> {
  const value = displayed ? uncast(viewed(root), rules)?.value : undefined;
  if (value?.kind === "constant" && value.type === CHAR) yield String.fromCodePoint(value.value as number);
  else if (value?.kind === "constant" && typeof value.value === "string") yield value.value;
  else yield* piecesOf(root, rules, false);
}

/** The operand of `error`. No more of the program runs, so nothing is instantiated. */
export function showMessage<C>(value: Value<C>, rules: Rules<C>): string {
  return [...printing(value, rules, true)].filter((piece) => typeof piece === "string").join("");
}

export function showBriefly<C>(value: Value<C>, rules: Rules<C>): string {
  const characters: string[] = [];
  for (const piece of piecesOf(value, rules, true)) {
    for (const character of typeof piece === "string" ? piece : "")
      if (characters.push(character) > MOST_IN_MESSAGE) return `${characters.slice(0, -1).join("")}…`;
  }
  return characters.join("");
}
