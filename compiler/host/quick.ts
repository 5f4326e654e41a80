/** First-order exports, in closures small enough for the engine to inline whole into their caller. */

import type { Guest, Raw } from "./guest.js";
import { type Crossing, checkCount, type Scalar } from "./scalars.js";

/** Each arity is spelt out, because a loop over the converters would be a call site that sees them all. */
function withManyArguments(raw: Raw, params: readonly Scalar[], at: Crossing): Raw {
  const [A, B, C, D, E, F, G, H] = params.map(({ toWasm }) => toWasm);
  const byArity: Readonly<Record<number, Raw | undefined>> = {
    4: (a, b, c, d) => raw(A(a, at), B(b, at), C(c, at), D(d, at)),
    5: (a, b, c, d, e) => raw(A(a, at), B(b, at), C(c, at), D(d, at), E(e, at)),
    6: (a, b, c, d, e, f) => raw(A(a, at), B(b, at), C(c, at), D(d, at), E(e, at), F(f, at)),
    7: (a, b, c, d, e, f, g) => raw(A(a, at), B(b, at), C(c, at), D(d, at), E(e, at), F(f, at), G(g, at)),
    8: (a, b, c, d, e, f, g, h) => raw(A(a, at), B(b, at), C(c, at), D(d, at), E(e, at), F(f, at), G(g, at), H(h, at)),
  };
  return byArity[params.length] ?? ((...args) => raw(...args.map((arg, i) => params[i].toWasm(arg, at))));
}

export function quickExport(guest: Guest, raw: Raw, [result, ...params]: readonly Scalar[], at: Crossing): Raw {
  const count = params.length;
  const [first, second, third] = params.map(({ toWasm }) => toWasm);
  const many = withManyArguments(raw, params, at);
  const { fromWasm } = result;
  return (...args) => {
    if (args.length !== count) checkCount(at, count, args.length);
    if (guest.barred) throw guest.barred;
    try {
      if (count === 0) return fromWasm(raw() as never);
      if (count > 3) return fromWasm(many(...args) as never);
      const a = first(args[0], at);
      if (count === 1) return fromWasm(raw(a) as never);
      const b = second(args[1], at);
      return fromWasm((count === 2 ? raw(a, b) : raw(a, b, third(args[2], at))) as never);
    } catch (error) {
      throw guest.failure(error);
    }
  };
}
