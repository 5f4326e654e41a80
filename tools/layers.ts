/** Part of `npm run lint`: holds imports to the order of the folders. Biome checks that no files import each other in a circle. */
import fs from "node:fs";
import path from "node:path";

/** A file may import from its own layer, and from those before it. */
const LAYERS: Readonly<Record<string, readonly string[]>> = {
  compiler: [
    "support/",
    "report/",
    "options.ts",
    "prelude/",
    "host/",
    "ir/",
    "front/syntax/",
    "front/check/",
    "back/core/",
    "back/optimize/",
    "back/lower/",
    "back/wasm/",
    "compile.ts",
    "reference/",
    "index.ts",
    "apps/",
  ],
  "runtime-as": [
    "layout.ts",
    "build.ts",
    "system/",
    "memory/",
    "failure/",
    "values/",
    "coercions/",
    "collector/",
    "numbers/",
    "primitives/",
    "print/",
    "casts/",
    "host/",
    "index.ts",
  ],
};

/** The core meets an extension in these files, and in the compiler's files that are named `extensions.ts` or `extension-*.ts`. */
const MEETING_PLACES: readonly string[] = [
  "compiler/compile.ts",
  "runtime-as/coercions/compose.ts",
  "runtime-as/coercions/ends.ts",
  "runtime-as/collector/collect.ts",
  "runtime-as/print/print.ts",
  "runtime-as/casts/apply.ts",
  "runtime-as/casts/blame.ts",
  "runtime-as/host/constructors.ts",
  "runtime-as/index.ts",
];

/** The back end and the evaluators take λB as it is, and know nothing of how it was written. */
const FORBIDDEN: readonly (readonly [importer: string, imported: string])[] = [
  ["compiler/back/", "compiler/front/"],
  ["compiler/reference/", "compiler/front/"],
];

/** An extension has a part for each stage, so it stands outside the layers. It may import up to these. */
const LAST_LAYER_FOR_EXTENSIONS: Readonly<Record<string, string>> = { compiler: "reference/", "runtime-as": "host/" };

/** The only files that may import each package. */
const PACKAGES: readonly (readonly [name: RegExp, importers: RegExp])[] = [
  [/^node:/, /^compiler\/apps\/cli\//],
  [/^binaryen$/, /^compiler\/back\/wasm\/|^compiler\/extensions\/.*\/emit[^/]*\.ts$/],
];

function isExtension(file: string): boolean {
  return file.includes("/extensions/");
}

function isMeetingPlace(file: string): boolean {
  return MEETING_PLACES.includes(file) || /^compiler\/.*\/extension(s|-[a-z-]+)\.ts$/.test(file);
}

function rootOf(file: string): string {
  return file.split("/")[0];
}

function layerOf(file: string): number {
  const root = rootOf(file);
  if (isExtension(file)) return LAYERS[root].indexOf(LAST_LAYER_FOR_EXTENSIONS[root]);
  return LAYERS[root].findIndex((layer) => file.startsWith(`${root}/${layer}`));
}

function faultOf(file: string, specifier: string): string | undefined {
  if (!specifier.startsWith(".")) {
    const isKeptOut = PACKAGES.some(([name, importers]) => name.test(specifier) && !importers.test(file));
    return isKeptOut ? "that package is not for this folder" : undefined;
  }
  const target = `${path.posix.join(path.posix.dirname(file), specifier).replace(/\.js$/, "")}.ts`;
  if (target === "runtime-as/layout.ts") return undefined;
  if (rootOf(target) !== rootOf(file)) return "the compiler and the runtime share only layout.ts";
  if (isExtension(target))
    return isExtension(file) || isMeetingPlace(file) ? undefined : "it is not a place where the core meets extensions";
  if (FORBIDDEN.some(([importer, imported]) => file.startsWith(importer) && target.startsWith(imported)))
    return "only the driver takes from the front end";
  const own = layerOf(file);
  if (own < 0) return "its folder is not among the layers in tools/layers.ts";
  return layerOf(target) > own ? "that is in a later layer" : undefined;
}

function faultsIn(file: string): string[] {
  const imports = fs
    .readFileSync(file, "utf8")
    .matchAll(/^(?:import|export|\})[^"\n]* from "(.*)";$|\bimport\("(.*?)"\)/gm);
  return [...imports].flatMap(([, fixed, dynamic]) => {
    const fault = faultOf(file, fixed ?? dynamic);
    return fault ? `${file} imports ${fixed ?? dynamic}, but ${fault}` : [];
  });
}

const files = Object.keys(LAYERS).flatMap((root) =>
  fs
    .readdirSync(root, { recursive: true, encoding: "utf8" })
    .map((name) => `${root}/${name.replaceAll(path.sep, "/")}`),
);
const faults = files.filter((file) => file.endsWith(".ts")).flatMap(faultsIn);
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
