/** The closed form with all that code generation needs to know of it. */

import type { Boundary } from "../../ir/boundary/boundary.js";
import type { ClosedProgram } from "./closed.js";
import type { FieldCasts } from "./host-casts.js";
import type { Conventions } from "./pending.js";
import type { Proxies } from "./proxies.js";
import type { Roots } from "./roots.js";

export interface Lowered {
  readonly program: ClosedProgram;
  readonly boundary: Boundary;
  /** Given if any value crosses the boundary as a handle. */
  readonly fieldCasts?: FieldCasts;
  readonly proxies: Proxies;
  readonly conventions: Conventions;
  readonly roots: Roots;
}
