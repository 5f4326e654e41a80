/** The closed form with all that code generation needs to know of it. */
import type { Canonical } from "../calculi/canonical.js";
import type { Step } from "../calculi/term.js";
import type { ClosedProgram } from "./closed.js";
import { convertClosures } from "./convert.js";
import { releaseGlobals } from "./globals.js";
import { type Conventions, passPendingCoercions } from "./pending.js";
import { findProxies, type Proxies } from "./proxies.js";
import { findRoots, type Roots } from "./roots.js";
import { spillLongLived } from "./spill.js";

export interface Lowered {
  readonly program: ClosedProgram;
  readonly proxies: Proxies;
  readonly conventions: Conventions;
  readonly roots: Roots;
}

export function lower(steps: readonly Step<Canonical>[]): Lowered {
  const closed = releaseGlobals(convertClosures(steps));
  const proxies = findProxies(closed);
  const { program: settled, conventions } = passPendingCoercions(closed, proxies);
  const program = spillLongLived(settled);
  return { program, proxies, conventions, roots: findRoots(program, proxies) };
}
