/** The closed form with all that code generation needs to know of it. */

import { type Boundary, NO_BOUNDARY } from "../../ir/boundary/boundary.js";
import type { Canonical } from "../../ir/calculi/canonical.js";
import type { Step } from "../../ir/calculi/term.js";
import { unboxLocals } from "./boxes.js";
import { type ClosedProgram, mapBodies } from "./closed.js";
import { convertClosures } from "./convert.js";
import { releaseGlobals } from "./globals.js";
import { type FieldCasts, fieldCastsFor } from "./host-casts.js";
import { type Conventions, passPendingCoercions } from "./pending.js";
import { findProxies, type Proxies } from "./proxies.js";
import { findRoots, type Roots } from "./roots.js";
import { spillLongLived } from "./spill.js";

export interface Lowered {
  readonly program: ClosedProgram;
  readonly boundary: Boundary;
  /** Given if any value crosses the boundary as a handle. */
  readonly fieldCasts?: FieldCasts;
  readonly proxies: Proxies;
  readonly conventions: Conventions;
  readonly roots: Roots;
}

export function lower(steps: readonly Step<Canonical>[], optimize = false, boundary = NO_BOUNDARY): Lowered {
  const converted = releaseGlobals(convertClosures(steps));
  const closed = optimize ? mapBodies(converted, unboxLocals) : converted;
  const fieldCasts = fieldCastsFor(boundary);
  const proxies = findProxies(closed, fieldCasts);
  const { program: settled, conventions } = passPendingCoercions(closed, proxies);
  const program = mapBodies(settled, spillLongLived);
  return { program, boundary, fieldCasts, proxies, conventions, roots: findRoots(program, proxies) };
}
