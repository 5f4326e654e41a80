#!/usr/bin/env node
/** The `onecast` command: its arguments, and the last line of defence against a stack trace. */
import fs from "node:fs";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { EXIT_EXHAUSTED, EXIT_INTERNAL, EXIT_USAGE } from "../../../runtime-as/layout.js";
import { StreamError } from "../../host/wasi.js";
import { CALCULI, DEFAULT_DIALECT, REFERENCES, SEMANTICS, STAGES } from "../../options.js";
import { build, check } from "./compile.js";
import { UsageError } from "./files.js";
import { run, trace } from "./run.js";
import { parseSize } from "./sizes.js";
import { codeOf, print, printError } from "./streams.js";

function sizeArgument(text: string): number {
  const size = parseSize(text);
  if (size === undefined) throw new InvalidArgumentError("Give a size from 1K to 4G, such as 256K, 8M or 1G.");
  return size;
}

const DEFAULT_STEPS = 1000;

function stepsArgument(text: string): number {
  if (!/^0*[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number, from 1.");
  return Number(text);
}

const DEFAULT_PORT = 8642;

function portArgument(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("Give a port from 0 to 65535.");
  return Number(text);
}

function withDialectOptions(command: Command): Command {
  const { semantics, references } = DEFAULT_DIALECT;
  return command
    .addOption(
      new Option("--semantics <name>", "wrap values in casts, or only check their shapes")
        .choices(SEMANTICS)
        .default(semantics),
    )
    .addOption(new Option("--references <name>", "what Ref and Vect mean").choices(REFERENCES).default(references));
}

function withCompileOptions(command: Command): Command {
  return withDialectOptions(command)
    .addOption(new Option("-O <level>", "optimisation level").choices(["0", "2"]).default("2"))
    .option("--max-heap <size>", "limit the heap, as in 8M (default: 4G)", sizeArgument)
    .option("--max-stack <size>", "limit the call stack and the root stack (default: 1G)", sizeArgument);
}

async function main(argv: readonly string[]): Promise<number> {
  let exitCode = 0;
  const action =
    <Flags>(command: (file: string, flags: Flags) => Promise<number>) =>
    async (file: string, flags: Flags): Promise<void> => {
      exitCode = await command(file, flags);
    };
  const { version } = JSON.parse(fs.readFileSync(new URL("../../../package.json", import.meta.url), "utf8"));
  const onecast = new Command("onecast")
    .description("Compiles a gradually typed functional language to WebAssembly.")
    .version(version)
    .exitOverride()
    .configureOutput({
      writeOut: print,
      writeErr: printError,
      outputError: (text, write) => write(text.replace(/^error: /, "onecast: ")),
    })
    .addHelpText("beforeAll", ({ error }) => (error ? "onecast: a command is needed\n" : ""));

  withCompileOptions(onecast.command("run").description("run a source file or a built .wasm").argument("<file>"))
    .addOption(
      new Option("--engine <name>", "Wasm, or the evaluator of a calculus")
        .choices(["wasm", ...CALCULI])
        .default("wasm"),
    )
    .option("--stats", "print the use of memory and of coercions to standard error")
    .action(action(run));
  withCompileOptions(onecast.command("build").description("compile to a WASI module").argument("<file>"))
    .option("-o, --output <file>", "where to write (default: the source's name with .wasm)")
    .addOption(new Option("--emit <stage>", "print a stage of compilation instead").choices(STAGES))
    .action(action(build));
  withDialectOptions(onecast.command("check"))
    .description("check types only")
    .argument("<file>")
    .option("--casts", "list the inserted casts, and which side of each can never be blamed")
    .option("--json", "print the diagnostics and the casts as JSON")
    .action(action(check));
  withDialectOptions(onecast.command("trace"))
    .description("print one reduction a line")
    .argument("<file>")
    .addOption(new Option("--calculus <name>", "whose rules to follow").choices(CALCULI).default("S"))
    .option("--steps <count>", "stop after this many reductions", stepsArgument, DEFAULT_STEPS)
    .action(action(trace));
  onecast
    .command("playground")
    .description("serve the playground, to this machine only")
    .option("--port <number>", "where to listen; 0 takes any free port", portArgument, DEFAULT_PORT)
    .action(async ({ port }: { port: number }) => (await import("./playground.js")).servePlayground(port));

  await onecast.parseAsync(argv);
  return exitCode;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
  if (error instanceof StreamError && error.closed) return 0;
  if (error instanceof StreamError || error instanceof UsageError) {
    printError(`onecast: ${error instanceof UsageError ? error.message : "cannot write to standard output"}\n`);
    return EXIT_USAGE;
  }
  const cause = error instanceof Error ? error.message : String(error);
  if (codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY") {
    printError("onecast: out of memory: compiling this program takes more than the limit of 4 GB\n");
    return EXIT_EXHAUSTED;
  }
  if (/out of memory/i.test(cause) || codeOf(error) === "ERR_WORKER_INIT_FAILED") {
    printError("onecast: out of memory: the system refused what Node needs; check its limits, or lower --max-stack\n");
    return EXIT_EXHAUSTED;
  }
  printError(`onecast: internal error: ${cause}\nThis is a bug in onecast. Please report it with the program.\n`);
  return EXIT_INTERNAL;
}

process.exit(await main(process.argv).catch(report));
