/** `npm run build`: the runtime first, since the compiler embeds it, then the compiler and the playground. */
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import asc from "assemblyscript/asc";
import { buildPlayground } from "./playground.js";
import { runtimeImage } from "./runtime-image.js";

const { error } = await asc.main(["--config", "asconfig.json"], { stdout: process.stdout, stderr: process.stderr });
if (error) process.exit(1);

const image = runtimeImage(fs.readFileSync("build/runtime.wasm"));
fs.writeFileSync(
  "compiler/wasm/runtime-image.ts",
  `// Written by \`npm run build\` from runtime-as/.\nexport const RUNTIME_IMAGE = ${JSON.stringify(image, undefined, 1)};\n`,
);

const typescript = path.dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
fs.rmSync("dist", { recursive: true, force: true });
try {
  execFileSync(process.execPath, [path.join(typescript, "bin/tsc"), "-p", "tsconfig.build.json"], { stdio: "inherit" });
} catch {
  process.exit(1);
}
fs.chmodSync("dist/compiler/cli/main.js", 0o755);

// What `run` has cached is only good for the very compiler that made it.
const hash = createHash("sha256").update(fs.readFileSync("package.json"));
for (const file of fs.readdirSync("dist", { recursive: true, encoding: "utf8" }).sort()) {
  if (file.endsWith(".js")) hash.update(fs.readFileSync(path.join("dist", file)));
}
fs.writeFileSync("dist/build-id", hash.digest("hex"));

await buildPlayground("dist/playground");
