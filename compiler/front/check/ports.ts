/** Gathers a program's exports and externs. Each is known to the host by its name alone. */

import { ABI_PREFIX } from "../../host/abi.js";
import { signatureOf } from "../../ir/boundary/boundary.js";
import { externType } from "../../ir/boundary/extensions.js";
import { newLabel } from "../../ir/calculi/label.js";
import type { Port } from "../../ir/calculi/port.js";
import { DYN, type Type } from "../../ir/types/type.js";
import type { Diagnostics } from "../../report/diagnostic.js";
import { MOST_PORT_NAME_BYTES, MOST_PORT_WEIGHT, MOST_PORTS, WEIGHT_PER_PORT } from "../syntax/limits.js";
import type { Binder } from "../syntax/tree.js";

const RESERVED = ["memory", "_start", "_initialize"];

export class Ports {
  readonly exports: Port[] = [];
  readonly externs = new Map<string, Port>();
  private weight = 0;

  constructor(private readonly diagnostics: Diagnostics) {}

  /**
   * Holds a new port to what Wasm engines accept. Only the first that passes a limit on their number is an error.
   * @param count how many of its kind there now are
   */
  private checkLimits(port: Port, kind: "export" | "extern", count: number): void {
    const { span } = port.label;
    if (new TextEncoder().encode(port.name).length > MOST_PORT_NAME_BYTES)
      this.diagnostics.error(span, `the name of an ${kind} has at most ${MOST_PORT_NAME_BYTES} bytes`);
    if (count === MOST_PORTS + 1) this.diagnostics.error(span, `a program has at most ${MOST_PORTS} ${kind}s`);
    const before = this.weight;
    this.weight += WEIGHT_PER_PORT + signatureOf(port).params.length;
    if (before <= MOST_PORT_WEIGHT && this.weight > MOST_PORT_WEIGHT) {
      this.diagnostics.error(
        span,
        `a program's exports and externs have at most ${MOST_PORT_WEIGHT} parameters in all`,
        `Each export or extern also counts as ${WEIGHT_PER_PORT} itself.`,
      );
    }
  }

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
    this.checkLimits(port, "export", this.exports.length);
    return port;
  }

  /** Several modules may declare one extern, if they agree on its type. */
  extern({ name, span, annotation = DYN }: Binder): Port {
    const type = externType(annotation);
    const port = { name, type, label: newLabel(span, name) };
    const first = this.externs.get(name);
    if (!first) {
      this.externs.set(name, port);
      this.checkLimits(port, "extern", this.externs.size);
    } else if (first.type !== type)
      this.diagnostics.error(
        span,
        `the extern ${name} has two different types`,
        "The other is here:",
        first.label.span,
      );
    return port;
  }
}
