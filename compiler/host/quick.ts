/** First-order exports, in closures small enough for the engine to inline whole into their caller. */

import type { Guest } from "./guest.js";
import { type Crossing, checkCount, type Scalar } from "./scalars.js";
import type { Raw } from "./types.js";

type Apply = (args: readonly unknown[]) => unknown;

/**
 * Each arity is spelt out, because a loop over the converters would be a call site that sees them all. The arguments
 * come as an array, because the engine does not inline a call that spreads them.
 */
function converting(raw: Raw, params: readonly Scalar[], at: Crossing): Apply {
  const [A, B, C, D, E, F, G, H] = params.map(({ toWasm }) => toWasm);
  const byArity: readonly Apply[] = [
    () => raw(),
    (x) => raw(A(x[0], at)),
    (x) => raw(A(x[0], at), B(x[1], at)),
    (x) => raw(A(x[0], at), B(x[1], at), C(x[2], at)),
    (x) => raw(A(x[0], at), B(x[1], at), C(x[2], at), D(x[3], at)),
    (x) => raw(A(x[0], at), B(x[1], at), C(x[2], at), D(x[3], at), E(x[4], at)),
    (x) => raw(A(x[0], at), B(x[1], at), C(x[2], at), D(x[3], at), E(x[4], at), F(x[5], at)),
    (x) => raw(A(x[0], at), B(x[1], at), C(x[2], at), D(x[3], at), E(x[4], at), F(x[5], at), G(x[6], at)),
    (x) => raw(A(x[0], at), B(x[1], at), C(x[2], at), D(x[3], at), E(x[4], at), F(x[5], at), G(x[6], at), H(x[7], at)),
  ];
  return byArity[params.length] ?? ((x) => raw(...x.map((arg, i) => params[i].toWasm(arg, at))));
}

export function quickExport(guest: Guest, raw: Raw, [result, ...params]: readonly Scalar[], at: Crossing): Raw {
  const count = params.length;
  const apply = converting(raw, params, at);
  const { fromWasm } = result;
  return (...args) => {
    if (args.length !== count) checkCount(at, count, args.length);
    if (guest.barred) throw guest.barred;
    try {
      return fromWasm(apply(args) as never);
    } catch (error) {
      throw guest.failure(error);
    }
  };
}
