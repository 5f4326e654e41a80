/** The operations that keep histories for transient checks. runtime-as/extensions/transient/ does most of their work. */
import * as layout from "../../../runtime-as/layout.js";
import type { Atom } from "../../back/lower/closed.js";
import { isPointer } from "../../back/lower/storage.js";
import { injected } from "../../back/wasm/dyn.js";
import type { Frame, Local, Use } from "../../back/wasm/frame.js";
import type { Expr } from "../../back/wasm/runtime.js";
import { record } from "../../back/wasm/statics.js";
import type { Target } from "../../back/wasm/target.js";
import { DYN, STRING } from "../../ir/types/type.js";
import { reachable } from "../../support/graph.js";
import { type HistoryAction, type Labelled, NO_CLAIM } from "./actions.js";

/** Around a call that the host makes: what `open`, `call` and `close` do around the program's own. */
export function keepingHistory(frame: Frame, callee: Expr, call: Expr, result: Local): Expr {
  const { runtime } = frame.t;
  const outer = frame.temporary("outer", "i32");
  return frame.t.sequence([
    outer.set(runtime.call("openFromHost", callee)),
    call,
    runtime.call("closeResult", result.get()),
    runtime.set("resultHistory", outer.get()),
  ]);
}

export class Histories {
  /** Where each labelled type is in the static data. */
  private readonly addresses = new Map<Labelled, number>();

  constructor(private readonly t: Target) {}

  private addressOf(root: Labelled): number {
    const { addresses } = this;
    const { statics } = this.t;
    const isNew = (node: Labelled): boolean => node !== NO_CLAIM && !addresses.has(node);
    const nodes = [...reachable([root].filter(isNew), ({ parts }) => parts.filter(isNew))];
    const heads = nodes.map(({ ground, claim, parts }) =>
      record(layout.LABELLED_PARTS, [
        [layout.LABELLED_GROUND, statics.ground(ground)],
        [layout.LABELLED_RANK, claim?.rank ?? 0],
        [layout.LABELLED_LABEL, claim ? statics.label(claim.label) : 0],
        [layout.LABELLED_COUNT, parts.length],
      ]),
    );
    // They may be cyclic, so each has its address before any is written.
    let address = statics.append([]);
    for (const node of nodes) {
      addresses.set(node, address);
      address += layout.LABELLED_PARTS + 4 * node.parts.length;
    }
    statics.append(nodes.flatMap(({ parts }, i) => heads[i].concat(parts.map((part) => addresses.get(part) ?? 0))));
    return addresses.get(root) ?? 0;
  }

  emit({ frame, result }: Use, action: HistoryAction, args: readonly Atom[]): Expr {
    const { t } = frame;
    const { m, runtime } = t;
    const [first, second] = args;
    const dyn = (atom: Atom): Expr => (atom.type === DYN ? frame.atom(atom) : injected(t, frame.atom(atom), atom.type));
    // Flow analysis may have found that a value is no object.
    const isObject = ({ type }: Atom): boolean => type === DYN || (isPointer(type) && type !== STRING);
    const historyOf = (parent: Atom | undefined): Expr => {
      if (!parent) return runtime.get("calleeHistory");
      return isObject(parent) ? runtime.call("historyOf", dyn(parent)) : t.i32(0);
    };
    switch (action.kind) {
      case "record":
        return isObject(first) ? runtime.call("recordCast", dyn(first), t.i32(this.addressOf(action.cast))) : m.nop();
      case "owe":
        return runtime.call("oweCast", t.i32(this.addressOf(action.cast)));
      case "call":
        return runtime.call("enterFunction", first ? historyOf(first) : t.i32(0), t.i32(action.part));
      case "link":
        return isObject(first) ? runtime.call("link", dyn(first), historyOf(second), t.i32(action.part)) : m.nop();
      case "suspect":
        return runtime.call("suspect", historyOf(first), t.i32(action.part));
      case "open":
        return t.sequence([
          frame.local(result).set(m.i64.extend_u(runtime.get("resultHistory"))),
          runtime.set("resultHistory", t.i32(0)),
        ]);
      case "close":
        return t.sequence([
          ...(isObject(first) ? [m.if(runtime.get("resultHistory"), runtime.call("closeResult", dyn(first)))] : []),
          runtime.set("resultHistory", m.i32.wrap(frame.atom(second))),
        ]);
    }
  }
}
