/** Every pass, in order. The comments say what tree each gives. */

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
import { withOpenFields } from "./back/optimize/open-fields.js";
import { outlineLarge } from "./back/optimize/outline.js";
import { prune } from "./back/optimize/prune.js";
import { recoverTypes } from "./back/optimize/recover.js";
import { simplify } from "./back/optimize/simplify.js";
import { splitFunctions } from "./back/optimize/split.js";
import { wrapKnownFunctions } from "./back/optimize/wrappers.js";
import { checkWrittenContracts } from "./extensions/contracts/check/written.js";
import { withBridges } from "./extensions/contracts/enforce/bridges.js";
import { withContractsEnforced } from "./extensions/contracts/enforce/enforce.js";
import { openGuards } from "./extensions/contracts/optimize.js";
import { withAnswersThreaded } from "./extensions/control/answers.js";
import { withoutControl } from "./extensions/control/cps.js";
import { fitToDialect } from "./extensions/dialects.js";
import { withoutMonotonic } from "./extensions/monotonic/translate.js";
import { withoutIdleSeals } from "./extensions/polymorphism/optimize.js";
import { specialise } from "./extensions/polymorphism/specialise.js";
import { withTransientChecks } from "./extensions/transient/checks.js";
import { hasIdleHistories, withoutHistories } from "./extensions/transient/optimize.js";
import { checkProgram } from "./front/check/program.js";
import { loadProgram, NO_IMPORTS, type Resolver, showDerived } from "./front/syntax/modules.js";
import { withDrops } from "./ir/calculi/drops.js";
import { termToC, termToS } from "./ir/calculi/translate.js";
import type { Program } from "./ir/program.js";
import { DEFAULT_DIALECT, type Dialect, type Options } from "./options.js";
import { Diagnostics } from "./report/diagnostic.js";
import type { Source } from "./report/source.js";
import { type Inspect, Pipeline } from "./support/pipeline.js";

export interface FrontEndOptions extends Partial<Dialect> {
  /** Whether an entry module with exports is a library, rather than only run. By default, true. */
  readonly exportsToHost?: boolean;
}

/** Sees the result of each pass of the back end. Tests check each tree with one. */
export interface Inspector {
  readonly core?: Inspect<CoreProgram>;
  readonly closed?: Inspect<ClosedProgram>;
}

/** Text to λB. Throws a CompileError, with all the errors found, if the program is rejected. */
export function frontEnd(entry: Source, resolve: Resolver = NO_IMPORTS, options: FrontEndOptions = {}): Program {
  const { semantics = DEFAULT_DIALECT.semantics, references = DEFAULT_DIALECT.references } = options;
  const diagnostics = new Diagnostics();
  const loaded = loadProgram(entry, resolve, diagnostics, { semantics, references }); // a syntax tree for each module
  const checked = checkProgram(loaded, loaded.isLibrary && options.exportsToHost !== false, diagnostics); // λB
  const bridged = withBridges(checked); // λB, with the functions by which a host builds and reads data
  checkWrittenContracts(loaded, checked.checker);
  diagnostics.conclude(); // Each pass from here on takes only a program that is right so far.
  const threaded = withAnswersThreaded(bridged); // λB whose answer types agree exactly
  diagnostics.conclude();
  const { term, boundary } = withContractsEnforced(threaded); // λB with contracts only in casts
  const warnings = diagnostics.conclude();
  const program = { term, boundary, features: loaded.features, semantics };
  const fitted = fitToDialect(program); // λB, with generic functions copied if transient checks or cells need that
  return { ...program, term: fitted, file: entry.name, derived: showDerived(loaded), warnings };
}

/** λB of any dialect to λB with guarded casts and nothing else. */
export function toPlain(program: Program): Program {
  const { boundary, features, semantics } = program;
  let { term } = program;
  if (semantics === "transient") return { ...program, ...withTransientChecks(term, boundary) }; // casts wrap nothing
  if (boundary.hasControl) term = withoutControl(term, boundary); // no `shift` or `reset`
  if (features.firstUse("monotonic references")) term = withoutMonotonic(term); // a cast of a cell is a guard
  return { ...program, term };
}

/** λB to the closed form. No pass changes what a program prints, how it ends, or whom it blames. */
export function toClosed(program: Program, options: Options, inspector: Inspector = {}): Lowered {
  const plain = toPlain({ ...program, term: withDrops(program.term) }); // λB
  // Transient checks keep histories by identity, so they could tell a function from its copy.
  const mayCopy = options.optimize && options.recoverTypes && program.semantics === "guarded";
  const opensFields = mayCopy && !program.features.firstUse("monotonic references");
  const { term, boundary } = opensFields ? withOpenFields(plain) : plain; // λB
  const inS = termToS(termToC(term)); // λC, then λS
  const monomorphic = program.features.firstUse("polymorphism") ? specialise(inS) : inS; // λS, with keys for seals

  const core = Pipeline.from(inspector.core, toCore, monomorphic, program.file); // the core
  core.run(openGuards);
  if (mayCopy) core.run(splitFunctions, withoutIdleSeals);
  core.run(outlineLarge);
  if (options.optimize) {
    core.run(simplify, prune); // Inlining first gives each use of a small generic function its own types.
    if (options.recoverTypes) core.run(recoverTypes);
    core.run(simplify, prune); // Without their casts, more functions are small.
    if (mayCopy) core.runIfUseful(wrapKnownFunctions, simplify, prune);
    if (hasIdleHistories(core.tree)) core.run(withoutHistories, prune, simplify, prune);
    core.run(sinkLoops);
  }

  const closed = Pipeline.from(inspector.closed, convertClosures, core.tree); // the closed form
  closed.run(releaseGlobals);
  if (options.optimize) closed.run(unboxLocals);
  const fieldCasts = fieldCastsFor(boundary);
  const proxies = findProxies(closed.tree, fieldCasts);
  const conventions = chooseConventions(closed.tree, proxies);
  closed.runWith(settleTailCalls, conventions, proxies);
  closed.run(spillLongLived);
  return { program: closed.tree, boundary, fieldCasts, proxies, conventions, roots: findRoots(closed.tree, proxies) };
}

export async function toWasm(
  program: Program,
  options: Options,
  inspector?: Inspector,
): Promise<Uint8Array<ArrayBuffer>> {
  const lowered = toClosed(program, options, inspector);
  const { emitBinary } = await import("./back/wasm/link.js"); // Binaryen is slow to load, so it waits until needed.
  return emitBinary(lowered, program.file, { ...options, semantics: program.semantics }); // the module
}
