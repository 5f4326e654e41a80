/** Bundles the playground into one flat folder of static files. */
import fs from "node:fs";
import path from "node:path";
import { build, type Metafile } from "esbuild";
import type { Example } from "../compiler/apps/playground/draft.js";

const SOURCE = "compiler/apps/playground";
/** The page opens with the example that shows what the language is for. */
const FIRST_EXAMPLE = "odd-even";

/** An example's `;;` lines state its input and its outcome for the tests. Only the input is of use here. */
function readExample(name: string): Example {
  const whole = fs.readFileSync(`examples/${name}.gtlc`, "utf8");
  const input = Array.from(whole.matchAll(/^;; in: ?(.*)$/gm), (match) => `${match[1]}\n`).join("");
  return { name, text: `${whole.replace(/^;; \w+:.*\n?/gm, "").trimEnd()}\n`, input };
}

function readExamples(): Example[] {
  const files = fs.readdirSync("examples").filter((file) => file.endsWith(".gtlc"));
  const names = new Set([FIRST_EXAMPLE, ...files.map((file) => path.basename(file, ".gtlc")).sort()]);
  return [...names].map(readExample);
}

/** The bundles are copies of other people's packages, so their licences go with them. */
function licences({ inputs }: Metafile): string {
  const folders = Object.keys(inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
  const notices = [...new Set(folders)].sort().flatMap((folder) =>
    fs
      .readdirSync(folder)
      .filter((file) => /^licen[cs]e/i.test(file))
      .map((file) => `== ${folder.split("node_modules/").pop()} ==\n\n${fs.readFileSync(`${folder}/${file}`, "utf8")}`),
  );
  return notices.join("\n\n");
}

export async function buildPlayground(outdir: string): Promise<void> {
  const { metafile } = await build({
    entryPoints: { page: `${SOURCE}/page/main.ts`, worker: `${SOURCE}/worker/main.ts`, style: `${SOURCE}/style.css` },
    outdir,
    bundle: true,
    format: "esm",
    target: "es2022",
    // The pipeline imports its back end on demand. Splitting keeps that so, and checking need not wait for Binaryen.
    splitting: true,
    // Binaryen imports these only when it finds itself in Node.
    external: ["node:*"],
    define: { EXAMPLES: JSON.stringify(readExamples()) },
    charset: "utf8",
    minify: true,
    metafile: true,
  });
  for (const file of ["index.html", "icon.svg"]) fs.copyFileSync(`${SOURCE}/${file}`, `${outdir}/${file}`);
  fs.writeFileSync(`${outdir}/licences.txt`, licences(metafile));
}
