/** Runs a built program to its end. */
import * as layout from "../../runtime-as/layout.js";
import { isStackOverflow } from "../support/overflow.js";
import { CALLBACK_IMPORT, EXTERN_MODULE, OUT_OF_STACK_EXPORT } from "./abi.js";
import { type Remedies, remediesIn, withRemedy } from "./exhaustion.js";
import { Exit, type Streams, wasiImports, writeReport } from "./wasi.js";

/** A limit that is left out stays as the module was built. */
export interface RunSettings {
  readonly maxHeap?: number;
  readonly maxStack?: number;
  /** What to advise if a limit is reached, in place of what the module does. */
  readonly remedies?: Remedies;
  /** Write each line at once, as a terminal needs. */
  readonly lineBuffered?: boolean;
  /** For testing the compiler: collect at every allocation, and spoil the memory that was left. */
  readonly collectAlways?: boolean;
}

/** Sizes are in bytes. */
export interface Statistics {
  readonly peakHeap: number;
  readonly peakLive: number;
  readonly allocated: number;
  readonly peakRoots: number;
  /** 0 unless the program was compiled to count them. */
  readonly peakFrames: number;
  readonly collections: number;
  readonly compositions: number;
  readonly interned: number;
}

/** Where blame or a run-time error was reported. */
export interface FailedSite {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly width: number;
  readonly positive: boolean;
  readonly label?: string;
}

export interface Ending {
  readonly exitCode: number;
  readonly site?: FailedSite;
}

export interface Outcome extends Ending {
  readonly statistics: Statistics;
}

function outcomeOf(exitCode: number, view: DataView): Outcome {
  const word = (address: number): number => view.getUint32(address, true);
  const wide = (address: number): number => Number(view.getBigUint64(address, true));
  const statistics = {
    peakHeap: word(layout.CONTROL_PEAK_HEAP),
    peakLive: word(layout.CONTROL_PEAK_LIVE),
    allocated: wide(layout.CONTROL_ALLOCATED),
    peakRoots: word(layout.CONTROL_PEAK_ROOTS),
    peakFrames: word(layout.CONTROL_PEAK_FRAMES),
    collections: wide(layout.CONTROL_COLLECTIONS),
    compositions: wide(layout.CONTROL_COMPOSITIONS),
    interned: word(layout.CONTROL_INTERNED),
  };
  return { exitCode, statistics, site: failedSite(view) };
}

/** The text of a label, which the module holds as a string literal. */
function unquote(literal: string): string {
  const meaning = (_: string, code: string | undefined, letter: string): string =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : ({ n: "\n", t: "\t" }[letter] ?? letter);
  return literal.slice(1, -1).replace(/\\(?:u\{(\w+)\}|(.))/g, meaning);
}

export function failedSite(memory: DataView): FailedSite | undefined {
  const word = (address: number): number => memory.getUint32(address, true);
  const text = (address: number): string =>
    new TextDecoder().decode(new Uint8Array(memory.buffer, address + 4, word(address)));
  const site = word(layout.CONTROL_FAILED_SITE);
  if (site === 0) return undefined;
  const offsets = [layout.SITE_FILE, layout.SITE_LINE, layout.SITE_COLUMN, layout.SITE_WIDTH, layout.SITE_NAME];
  const [file, line, column, width, name] = offsets.map((offset) => word(site + offset));
  const label = name === 0 || word(name) === 0 ? undefined : unquote(text(name));
  return { file: text(file), line, column, width, label, positive: word(layout.CONTROL_FAILED_NEGATIVE) === 0 };
}

export function noHostLine(extern: string): string {
  return `onecast: ${extern} is an extern, which only a host can supply`;
}

/** With no host, a call of an extern ends the program. */
function absentHost(module: WebAssembly.Module, streams: Streams): WebAssembly.ModuleImports {
  const absent = (name: string) => (): never => {
    writeReport(streams, `${noHostLine(name)}\n`);
    throw new Exit(layout.EXIT_USAGE);
  };
  return Object.fromEntries(WebAssembly.Module.imports(module).map(({ name }) => [name, absent(name)]));
}

/** The end of the stack or the memory is reported in one write. A failure with a place may quote anything, and is left alone. */
function advising(streams: Streams, remedies: Remedies, memory: () => WebAssembly.Memory): Streams {
  return {
    read: (buffer) => streams.read(buffer),
    write: (stream, bytes) => {
      const view = new DataView(memory().buffer);
      if (stream === "stdout" || failedSite(view)) streams.write(stream, bytes);
      else writeReport(streams, withRemedy(new TextDecoder().decode(bytes), remediesIn(view, remedies)));
    },
  };
}

/** Of a library, this runs the top level. */
export function runCommand(module: WebAssembly.Module, streams: Streams, settings: RunSettings = {}): Outcome {
  const memory = (): WebAssembly.Memory => exports.memory as WebAssembly.Memory;
  const absent = absentHost(module, streams);
  const advised = settings.remedies ? advising(streams, settings.remedies, memory) : streams;
  const imports = { ...wasiImports(advised, memory), [EXTERN_MODULE]: absent, [CALLBACK_IMPORT[0]]: absent };
  const { exports } = new WebAssembly.Instance(module, imports);
  const control = new DataView(memory().buffer);
  if (settings.maxHeap !== undefined) control.setUint32(layout.CONTROL_MAX_HEAP, settings.maxHeap, true);
  if (settings.maxStack !== undefined) control.setUint32(layout.CONTROL_MAX_STACK, settings.maxStack, true);
  control.setUint32(layout.CONTROL_LINE_BUFFERED, Number(settings.lineBuffered ?? false), true);
  control.setUint32(layout.CONTROL_COLLECT_ALWAYS, Number(settings.collectAlways ?? false), true);

  const exitCodeOf = (name: string): number => {
    try {
      (exports[name] as () => void)();
      return 0;
    } catch (error) {
      if (error instanceof Exit) return error.code;
      if (isStackOverflow(error) && name !== OUT_OF_STACK_EXPORT) return exitCodeOf(OUT_OF_STACK_EXPORT);
      throw error;
    }
  };
  const exitCode = exitCodeOf(exports._start ? "_start" : "_initialize");
  return outcomeOf(exitCode, new DataView(memory().buffer));
}
