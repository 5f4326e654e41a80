/** Values as text, as runtime-as/print/ writes them. */

import { ANY_IDENTITY, type Canonical } from "../ir/calculi/canonical.js";
import { compose } from "../ir/calculi/compose.js";
import { showLiteral } from "../ir/literal.js";
import { LIST, printedName } from "../ir/types/datatype.js";
import { CHAR, isBox } from "../ir/types/type.js";
import { printOpaque, SEALED, viewOfContent, viewOfElements } from "./extension-printing.js";
import type { Rules } from "./rules.js";
import type { CastValue, Location, RecordValue, Value } from "./value.js";
import { cellsOf, elementsOf, fieldsOf, type Printing, type Viewed, viewed } from "./view.js";

/** A value in a message is cut short after this many characters. */
const MOST_IN_MESSAGE = 80;

/** The value under all its casts, with the coercion on its parts. Gives nothing if it may not be shown. */
function uncast<C>(
  seen: Viewed<C>,
  { canonical }: Rules<C>,
): { value: Exclude<Value<C>, CastValue<C>>; view: Canonical } | undefined {
  let { value, view } = seen;
  for (; value.kind === "cast"; value = value.subject) if (canonical) view = compose(canonical(value.cast), view);
  const inner = viewOfContent(view);
  return inner && { value, view: inner };
}

/** Prints one value. It keeps its own stack, since data can be deep. */
class ValuePrinter<C> {
  private readonly pending: (Viewed<C> | string | { readonly kind: "close"; readonly location: Location<C> })[] = [];
  /** The boxes and vectors that are being printed, so that a cycle ends. */
  private readonly entered = new Set<Location<C>["own"]>();

  /** @param elements whether a box or a vector shows what a read of it would give, or what it really holds */
  constructor(
    private readonly rules: Rules<C>,
    private readonly elements: "as read" | "as held",
  ) {}

  *pieces(root: Value<C>): Printing<C> {
    const { pending } = this;
    pending.push(viewed(root));
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (typeof next === "string") yield next;
      else if (next.kind === "close") this.entered.delete(next.location.own);
      else {
        const { value, view = ANY_IDENTITY } = uncast(next, this.rules) ?? {};
        if (!value) yield SEALED;
        else if (value.kind === "constant") yield showLiteral(value);
        else if (value.kind === "record") this.record(value, view, next.depth);
        else if (value.kind === "location") this.location(value, view, next.depth);
        else {
          const inItsPlace = yield* printOpaque(value, view, next.depth);
          if (inItsPlace) pending.push(inItsPlace);
        }
      }
    }
  }

  private record(value: RecordValue<C>, view: Canonical, depth: number): void {
    if (value.ctor?.data.isOpaque) this.pending.push(printedName(value.ctor));
    else if (value.type.data === LIST) this.enclose("(list", " ", elementsOf(value, view, depth), ")");
    else this.enclose(`(${value.ctor?.name ?? "tuple"}`, " ", fieldsOf(value, view, depth), ")");
  }

  private location(location: Location<C>, view: Canonical, depth: number): void {
    if (this.entered.has(location.own)) {
      this.pending.push("...");
      return;
    }
    this.entered.add(location.own);
    this.pending.push({ kind: "close", location });
    const onElements = this.elements === "as read" ? viewOfElements(location.type, view) : ANY_IDENTITY;
    const cells = cellsOf(location, onElements, depth);
    if (isBox(location.type)) this.enclose("#&", "", cells, "");
    else this.enclose("#(", "", cells, ")");
  }

  /** @param gap goes before the first part, and a space before each of the others */
  private enclose(start: string, gap: string, parts: readonly Viewed<C>[], end: string): void {
    this.pending.push(end);
    for (let i = parts.length - 1; i >= 0; i--) this.pending.push(parts[i], i > 0 ? " " : gap);
    this.pending.push(start);
  }
}

export function printing<C>(root: Value<C>, rules: Rules<C>): Printing<C> {
  return new ValuePrinter(rules, "as read").pieces(root);
}

/** The same, except that a string or a character is bare. */
export function* displaying<C>(root: Value<C>, rules: Rules<C>): Printing<C> {
  const value = uncast(viewed(root), rules)?.value;
  if (value?.kind === "constant" && value.type === CHAR) yield String.fromCodePoint(Number(value.value));
  else if (value?.kind === "constant" && typeof value.value === "string") yield value.value;
  else yield* printing(root, rules);
}

/** The operand of `error`. No more of the program runs for it. */
export function showMessage<C>(value: Value<C>, rules: Rules<C>): string {
  return [...displaying(value, rules)].filter((piece) => typeof piece === "string").join("");
}

export function showBriefly<C>(value: Value<C>, rules: Rules<C>): string {
  const characters: string[] = [];
  for (const piece of new ValuePrinter(rules, "as held").pieces(value)) {
    if (typeof piece !== "string") continue;
    for (const character of piece) {
      if (characters.length === MOST_IN_MESSAGE) return `${characters.join("")}…`;
      characters.push(character);
    }
  }
  return characters.join("");
}
