/** Every pass, in order. Each line says what tree its pass gives. */

import type { CoreProgram } from "./back/core/term.js";
import { toCore } from "./back/core/to-core.js";
import { unboxLocals } from "./back/lower/boxes.js";
import type { ClosedProgram } from "./back/lower/closed.js";
import { convertClosures } from "./back/lower/convert.js";
import { releaseGlobals } from "./back/lower/globals.js";
import { fieldCastsFor } from "./back/lower/host-casts.js";
import type { Lowered } from "./back/lower/lowered.js";
import { chooseConventions, settleTailCalls } from "./back/lower/pending.js";
import { findProxies } from "./back/lower/proxies.js";
import { findRoots } from "./back/lower/roots.js";
import { spillLongLived } from "./back/lower/spill.js";
import { sinkLoops } from "./back/optimize/loops.js";
import { outlineLarge } from "./back/optimize/outline.js";
import { prune } from "./back/optimize/prune.js";
import { recoverTypes } from "./back/optimize/recover.js";
import { simplify } from "./back/optimize/simplify.js";
import { admit } from "./extensions/admit.js";
import { checkWrittenContracts } from "./extensions/contracts/check/written.js";
import { withBridges } from "./extensions/contracts/enforce/bridges.js";
import { withContractsEnforced } from "./extensions/contracts/enforce/enforce.js";
import { openGuards } from "./extensions/contracts/optimize.js";
import { withAnswersThreaded } from "./extensions/control/answers.js";
import { withoutControl } from "./extensions/control/cps.js";
import { withoutMonotonic } from "./extensions/monotonic/translate.js";
import { specialise } from "./extensions/polymorphism/specialise.js";
import { withEveryTransientCheck, withTransientChecks } from "./extensions/transient/checks.js";
import { hasIdleHistories, withoutHistories } from "./extensions/transient/optimize.js";
import { checkProgram } from "./front/check/program.js";
import { docOf } from "./front/syntax/datum.js";
import { loadProgram, NO_IMPORTS, type Resolver } from "./front/syntax/modules.js";
import { withDrops } from "./ir/calculi/drops.js";
import { PRIMITIVES } from "./ir/calculi/primitives.js";
import { termToC, termToS } from "./ir/calculi/translate.js";
import type { Program } from "./ir/program.js";
import { DEFAULT_DIALECT, type Dialect, type Options } from "./options.js";
import { Diagnostics } from "./report/diagnostic.js";
import type { Source } from "./report/source.js";
import { type Inspect, inspectedBy } from "./support/inspection.js";
import { render } from "./support/pretty.js";

export interface FrontEndOptions extends Partial<Dialect> {
  /** Whether an entry module with exports is a library, rather than only run. By default, true. */
  readonly exportsToHost?: boolean;
}

/** Text to λB. Throws a CompileError, with all the errors found, if the program is rejected. */
export function frontEnd(entry: Source, resolve: Resolver = NO_IMPORTS, options: FrontEndOptions = {}): Program {
  const { semantics = DEFAULT_DIALECT.semantics, references = DEFAULT_DIALECT.references } = options;
  const diagnostics = new Diagnostics();
  const primitives = new Set(Object.keys(PRIMITIVES));
  const loaded = loadProgram(entry, resolve, primitives, diagnostics, { semantics, references }); // syntax trees
  const isLibrary = loaded.isLibrary && options.exportsToHost !== false;
  const checked = checkProgram(loaded, isLibrary, diagnostics); // λB, with contracts in its types
  const bridged = withBridges(checked); // the same, with the functions by which a host builds and reads data
  checkWrittenContracts(loaded, checked.checker); // no tree, only diagnostics
  diagnostics.conclude(); // Each pass from here on takes only a program that is right so far.
  const threaded = withAnswersThreaded(bridged); // λB whose answer types agree exactly
  diagnostics.conclude();
  const { term, boundary } = withContractsEnforced(threaded); // λB with contracts only in casts
  const warnings = diagnostics.conclude();
  const program = { term, boundary, features: loaded.features, semantics };
  const admitted = admit(program); // λB that transient checks or monotonic references can give a meaning to
  const derived = loaded.derived.map((declaration) => `${render(docOf(declaration))}\n`).join("");
  return { ...program, term: admitted, file: entry.name, derived, warnings };
}

// What follows takes any dialect to λB with guarded casts and nothing else.

function withoutControlOrCells(program: Program): Program {
  const { boundary, features } = program;
  let { term } = program;
  if (boundary.hasControl) term = withoutControl(term, boundary); // λB without `shift` and `reset`
  if (features.firstUse("monotonic references")) term = withoutMonotonic(term); // λB in which a cast of a cell is a guard
  return { ...program, term };
}

export function toPlain(program: Program): Program {
  if (program.semantics === "guarded") return withoutControlOrCells(program);
  return { ...program, ...withTransientChecks(program.term, program.boundary) }; // λB whose casts wrap nothing
}

/** The same, but with even those transient checks that cannot fail, as the paper has them. */
export function toPlainForEvaluators(program: Program): Program {
  if (program.semantics === "guarded") return withoutControlOrCells(program);
  return { ...program, ...withEveryTransientCheck(program.term, program.boundary) };
}

// What follows takes λB to a module. No pass changes what a program prints, how it ends, or whom it blames.

/** Sees the result of each pass of the back end. Tests check each tree with one. */
export interface Inspector {
  readonly core?: Inspect<CoreProgram>;
  readonly closed?: Inspect<ClosedProgram>;
}

export function toClosed(program: Program, options: Options, inspector: Inspector = {}): Lowered {
  const dropping = withDrops(program.term); // λB, in which `when` makes tail calls
  const { term: plain, boundary } = toPlain({ ...program, term: dropping }); // λB with guarded casts alone
  const inC = termToC(plain); // λC
  const inS = termToS(inC); // λS
  const monomorphic = program.features.firstUse("polymorphism") ? specialise(inS) : inS; // λS, with keys for seals

  const corePass = inspectedBy(inspector.core);
  let core = corePass(toCore, monomorphic, program.file); // the core: layouts and spans, and no `letrec`
  core = corePass(openGuards, core);
  core = corePass(outlineLarge, core);
  if (options.optimize) {
    // Inlining first gives each use of a small generic function its own types. Without casts, more is then small.
    core = corePass(simplify, core);
    core = corePass(prune, core);
    if (options.recoverTypes) core = corePass(recoverTypes, core);
    core = corePass(simplify, core);
    core = corePass(prune, core);
    if (hasIdleHistories(core)) {
      core = corePass(withoutHistories, core);
      core = corePass(prune, core);
      core = corePass(simplify, core);
      core = corePass(prune, core);
    }
    core = corePass(sinkLoops, core);
  }

  const closedPass = inspectedBy(inspector.closed);
  let closed = closedPass(convertClosures, core); // the closed form
  closed = closedPass(releaseGlobals, closed);
  if (options.optimize) closed = closedPass(unboxLocals, closed);
  const fieldCasts = fieldCastsFor(boundary);
  const proxies = findProxies(closed, fieldCasts);
  const conventions = chooseConventions(closed, proxies);
  closed = closedPass(settleTailCalls, closed, conventions, proxies);
  closed = closedPass(spillLongLived, closed);
  return { program: closed, boundary, fieldCasts, proxies, conventions, roots: findRoots(closed, proxies) };
}

export async function toWasm(
  program: Program,
  options: Options,
  inspector?: Inspector,
): Promise<Uint8Array<ArrayBuffer>> {
  const lowered = toClosed(program, options, inspector);
  // Binaryen takes longer to load than most programs take to compile, so it waits until it is needed.
  const { emitBinary } = await import("./back/wasm/link.js");
  return emitBinary(lowered, program.file, { ...options, semantics: program.semantics }); // the module
}
