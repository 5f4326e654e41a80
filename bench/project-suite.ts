/** The programs of several modules in projects/, and the ways to type each of them in part. */
import fs from "node:fs";
import { frontEnd } from "../compiler/compile.js";
import type { Program } from "../compiler/ir/program.js";
import { Source } from "../compiler/report/source.js";
import { mixes } from "./lattice.js";
import { type Benchmark, type TrialRow, trialsOf } from "./suite.js";

export interface Project {
  /** The name of its folder. */
  readonly name: string;
  readonly trials: Benchmark["trials"];
}

function project(name: string, ...rows: TrialRow[]): Project {
  return { name, trials: trialsOf(rows) };
}

export const PROJECTS: readonly Project[] = [
  project("cfa", [2, 16035], [45, 70929403], [450, 21891679]),
  project("suffixes", [1, 34390544], [25, 77452207], [250, 82619752]),
  project("games", [1, 98509273], [26, 67179174], [260, 13111988]),
  project("search", [1, 79562815], [2, 57752274], [20, 76247294]),
  project("clinic", [1, 41773844], [64, 30607578], [640, 85916670]),
  project("tournament", [3, 63121609], [340, 39166658], [3400, 91315137]),
  project("sequences", [1, 65117274], [65, 93396987], [650, 68596585]),
  project("json", [5, 12834239], [450, 81643938], [4500, 96181542]),
  project("sheet", [60, 92004719], [350, 116551], [3500, 13035816]),
];

/** One way to type a project. */
export interface Version {
  /** The text of each module, by its name. */
  readonly modules: ReadonlyMap<string, string>;
  /** The share of the modules that are typed, or in a sample the share of the annotations that are left. */
  readonly precision: number;
  /** Which modules are untyped, or which sample this is. */
  readonly label: string;
}

export function fileOf({ name }: Project, file: string): string {
  return `bench/projects/${name}/${file}`;
}

/** A project that is a library has a script that calls it. */
export function driverOf(project: Project): string | undefined {
  const file = fileOf(project, "driver.mjs");
  return fs.existsSync(file) ? file : undefined;
}

function moduleNames(project: Project): string[] {
  const files = fs.readdirSync(fileOf(project, "typed")).filter((file) => file.endsWith(".gtlc"));
  return files.map((file) => file.slice(0, -".gtlc".length)).sort();
}

function withUntyped(project: Project, untyped: readonly string[]): Version {
  const modules = new Map<string, string>();
  for (const name of moduleNames(project)) {
    const folder = untyped.includes(name) ? "untyped" : "typed";
    modules.set(name, fs.readFileSync(fileOf(project, `${folder}/${name}.gtlc`), "utf8"));
  }
  return { modules, precision: 1 - untyped.length / modules.size, label: untyped.join(", ") };
}

export function versionsOf(project: Project): { typed: Version; untyped: Version; mixed: Version[] } {
  let subsets: string[][] = [[]];
  for (const name of moduleNames(project)) subsets = [...subsets, ...subsets.map((subset) => [...subset, name])];
  const all = subsets.map((subset) => withUntyped(project, subset));
  return { typed: all[0], untyped: all[all.length - 1], mixed: all.slice(1, -1) };
}

const SEPARATOR = "\n;; The next module.\n";

/** Versions with random annotations loosened to Dyn in all the modules, from a few of them to most. */
export function samplesOf(typed: Version, count: number): Version[] {
  const names = [...typed.modules.keys()];
  return mixes([...typed.modules.values()].join(SEPARATOR), count).map(({ text, precision }, index) => ({
    modules: new Map(text.split(SEPARATOR).map((part, i) => [names[i], part])),
    precision,
    label: `sample ${index + 1} of ${count}`,
  }));
}

/** Throws a CompileError if the version is rejected. */
export function programOf({ modules }: Version): Program {
  const sources = new Map([...modules].map(([name, text]) => [name, new Source(`${name}.gtlc`, text)]));
  const entry = sources.get("main");
  if (!entry) throw new Error("a project needs a main.gtlc");
  return frontEnd(entry, (name) => sources.get(name) ?? { failure: `The project has no ${name}.` });
}
