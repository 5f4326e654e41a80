/** Gathers a program's exports and externs. Each is known to the host by its name alone. */
import { type Port, publicType } from "../boundary/boundary.js";
import { newLabel } from "../calculi/label.js";
import { ABI_PREFIX } from "../host/abi.js";
import type { Diagnostics } from "../report/diagnostic.js";
import { cached } from "../support/collections.js";
import type { Binder } from "../syntax/tree.js";
import { instanceAtDyn } from "../types/quantifiers.js";
import { DYN, type Type } from "../types/type.js";

const RESERVED = ["memory", "_start", "_initialize"];

export class Ports {
  readonly exports: Port[] = [];
  readonly externs = new Map<string, Port>();

  constructor(private readonly diagnostics: Diagnostics) {}

  export({ name, span }: Binder, type: Type): Port {
    if (RESERVED.includes(name) || name.startsWith(ABI_PREFIX)) {
      this.diagnostics.error(
        span,
        `a library cannot export ${name}, since a module uses that name itself`,
        "Give it another name.",
      );
    }
    const port = { name, type, label: newLabel(span, name) };
    this.exports.push(port);
    return port;
  }

  /** Several modules may declare one extern, if they agree on its type. The host sees a polymorphic one at Dyn. */
  extern({ name, span, annotation = DYN }: Binder): Port {
    const type = instanceAtDyn(publicType(annotation));
    const port = { name, type, label: newLabel(span, name) };
    const first = cached(this.externs, name, () => port);
    if (first.type !== type)
      this.diagnostics.error(
        span,
        `the extern ${name} has two different types`,
        "The other is here:",
        first.label.span,
      );
    return port;
  }
}
