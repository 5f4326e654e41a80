/** A source file on the reference evaluators. */
import { calculusNamed } from "./evaluate/calculus.js";
import { Engine, type EngineLimits, type EngineOutcome } from "./evaluate/engine.js";
import { trace } from "./evaluate/trace.js";
import { toB } from "./front-end.js";
import type { Streams } from "./host/wasi.js";
import type { CalculusName } from "./options.js";
import type { Source } from "./report/source.js";

export function evaluate(
  source: Source,
  calculus: CalculusName,
  streams: Streams,
  limits?: EngineLimits,
): EngineOutcome {
  return new Engine(toB(source), calculusNamed(calculus), source.name, streams, limits).run();
}

export function traceSource(source: Source, calculus: CalculusName, streams: Streams, steps: number): EngineOutcome {
  return trace(toB(source), calculusNamed(calculus), source.name, streams, steps);
}
