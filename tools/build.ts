/** `npm run build`: the runtime and the library first, since the compiler embeds them, then the compiler and the playground. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import asc from "assemblyscript/asc";
import { build } from "esbuild";
import { buildPlayground } from "./playground.js";
import { type RuntimeImage, runtimeImage } from "./runtime-image.js";

async function buildRuntime(name: "basic" | "extended" | "transient"): Promise<RuntimeImage> {
  const outFile = `build/runtime-${name}.wasm`;
  const extended = name === "extended" ? 1 : 0;
  const transient = name === "transient" ? 1 : 0;
  const constants = ["--use", `EXTENDED=${extended}`, "--use", `TRANSIENT=${transient}`];
  const flags = ["--config", "asconfig.json", "--outFile", outFile, ...constants];
  const { error } = await asc.main(flags, { stdout: process.stdout, stderr: process.stderr });
  if (error) process.exit(1);
  return runtimeImage(fs.readFileSync(outFile));
}

function embed(file: string, source: string, name: string, value: unknown): void {
  fs.writeFileSync(
    file,
    `// Written by \`npm run build\` from ${source}.\nexport const ${name} = ${JSON.stringify(value, undefined, 1)};\n`,
  );
}

const images = {
  basic: await buildRuntime("basic"),
  extended: await buildRuntime("extended"),
  transient: await buildRuntime("transient"),
};
embed("compiler/back/wasm/runtime-image.ts", "runtime-as/", "RUNTIME_IMAGES", images);

// The front end reads no files, and must know the library's names without parsing it.
const prelude = fs
  .readdirSync("compiler/prelude")
  .filter((name) => name.endsWith(".gtlc"))
  .sort()
  .map((name) => {
    const text = fs.readFileSync(path.join("compiler/prelude", name), "utf8");
    return { name, exports: /\(exports([^)]*)\)/.exec(text)?.[1].match(/\S+/g) ?? [], text };
  });
embed("compiler/prelude/sources.ts", "the files beside it", "PRELUDE", prelude);

const typescript = path.dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
fs.rmSync("dist", { recursive: true, force: true });
try {
  execFileSync(process.execPath, [path.join(typescript, "bin/tsc"), "-p", "tsconfig.build.json"], { stdio: "inherit" });
} catch {
  process.exit(1);
}
// Node takes longer to load a hundred modules than to check a program, so the command is a few bundles.
await build({
  entryPoints: ["compiler/apps/cli/main.ts", "compiler/apps/cli/worker.ts"],
  outdir: "dist/compiler/cli",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
});
fs.chmodSync("dist/compiler/cli/main.js", 0o755);

// What `run` has cached is only good for the very compiler that made it.
const hash = createHash("sha256").update(fs.readFileSync("package.json"));
for (const file of fs.readdirSync("dist", { recursive: true, encoding: "utf8" }).sort()) {
  if (file.endsWith(".js")) hash.update(fs.readFileSync(path.join("dist", file)));
}
fs.writeFileSync("dist/build-id", hash.digest("hex"));

await buildPlayground("dist/playground");
