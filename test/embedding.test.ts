/** The package as its users get it, and the example for each host. */
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import os from "node:os";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import type { Browser } from "puppeteer-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CompileError, check, compile } from "../compiler/index.js";
import { describeInBrowsers } from "./support/browser.js";
import { runWasm } from "./support/in-process.js";
import { cli, spawn } from "./support/run.js";
import { PYTHON } from "./support/wasmtime-setup.js";

const SKIPS_GO = spawn("go", ["version"]).exit !== 0 && !process.env.CI;
if (SKIPS_GO) process.stderr.write("\nSkipping the wazero test: there is no `go` on the PATH.\n");

/** A user's project, with the packed package installed and the example library built. */
let project: string;
const at = (...names) => path.join(project, ...names);

beforeAll(() => {
  project = fs.mkdtempSync(path.join(os.tmpdir(), "onecast-"));
  fs.mkdirSync(at("node_modules/onecast"), { recursive: true });
  // npm would run `prepare`, and so rebuild dist/ under the other tests, if it packed the checkout itself.
  const { scripts: _, ...manifest } = JSON.parse(fs.readFileSync("package.json", "utf8"));
  for (const name of manifest.files) fs.cpSync(name, at("copy", name), { recursive: true });
  fs.writeFileSync(at("copy/package.json"), JSON.stringify(manifest));
  const tarball = spawn("npm", ["pack", "--silent", "./copy"], { cwd: project }).out.trim();
  spawn("tar", ["xzf", tarball, "--strip-components=1", "-C", "node_modules/onecast"], { cwd: project });
  for (const name of Object.keys(manifest.dependencies))
    fs.symlinkSync(path.resolve("node_modules", name), at("node_modules", name));
  fs.writeFileSync(at("package.json"), '{"type": "module"}');
  expect(cli(["build", "examples/hosts/library.gtlc", "-O0", "-o", at("library.wasm")]).exit).toBe(0);
}, 120_000);

afterAll(() => fs.rmSync(project, { recursive: true, force: true }));

describe("the compiler's API", () => {
  test("takes imports from the caller", async () => {
    const modules = { a: "(module a (exports x) (define x 41))" };
    const source = "(module main (imports a) (+ x 1))";
    expect(runWasm((await compile(source, { modules })).wasm).out).toBe("42\n");
    expect(check(source, { modules: (name) => Buffer.from(modules[name]) }).diagnostics).toEqual([]);
    expect(check(source).diagnostics).toMatchObject([{ file: "main.gtlc", line: 1, column: 23, severity: "error" }]);
  });

  test("reports errors and casts as data", async () => {
    const error = await compile("(+ 1\n #t)", { filename: "a.gtlc" }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(CompileError);
    expect(error.diagnostics).toMatchObject([{ file: "a.gtlc", line: 2, column: 2 }]);
    expect(check("(ann 1 Dyn)").casts).toHaveLength(1);
    await expect(compile("1", { maxHeap: -1 })).rejects.toThrow(RangeError);
  });
});

describe("a library on the command line", () => {
  test("runs its top level, until it calls an extern", () => {
    fs.writeFileSync(at("a.gtlc"), '(module a (exports f) (extern g : (-> Int)) (display "top") (define f (g)))');
    for (const engine of ["wasm", "S"]) {
      const err = "onecast: g is an extern, which only a host can supply\n";
      expect(cli(["run", at("a.gtlc"), "--engine", engine])).toEqual({ exit: 2, out: "top", err });
    }
  });

  test("rewrites its own declarations, and keeps a user's", () => {
    const build = (name) => {
      fs.writeFileSync(at("b.gtlc"), `(module b (exports ${name}) (define ${name} 1))`);
      return { ...cli(["build", at("b.gtlc")]), declarations: fs.readFileSync(at("b.d.ts"), "utf8") };
    };
    build("old");
    expect(build("new")).toMatchObject({ exit: 0, err: "", declarations: expect.stringContaining('"new": bigint') });
    fs.writeFileSync(at("b.d.ts"), "mine");
    expect(build("new")).toMatchObject({
      exit: 0,
      err: expect.stringContaining("left as it is"),
      declarations: "mine",
    });
  });

  test("lists an argument's cast as one that can blame the host", () => {
    const { out } = cli(["check", "--casts", "examples/hosts/library.gtlc"]);
    expect(out).toContain('Dyn ⇒ String "greet": never blamed positively');
  });

  test("is a reactor, with its types and its source names", () => {
    const module = new WebAssembly.Module(fs.readFileSync(at("library.wasm")));
    const names = WebAssembly.Module.exports(module).map(({ name }) => name);
    expect([names.includes("_initialize"), names.includes("_start")]).toEqual([true, false]);
    const section = (name) => Buffer.from(WebAssembly.Module.customSections(module, name)[0]).toString();
    expect(JSON.parse(section("onecast")).boundary.externs).toMatchObject([{ name: "log", written: "(Int -> Unit)" }]);
    expect(section("name")).toContain("is-odd");
  });
});

describe("the packed package", () => {
  test("runs the manual's example", () => {
    const manual = fs.readFileSync("docs/hosts.md", "utf8");
    const [source, script] = Array.from(manual.matchAll(/^```\w*\n([\s\S]*?)^```/gm), ([, text]) => text);
    const shown = script.replace(/^(program.*); \/\/.*/m, "console.log($1);");
    fs.writeFileSync(at("example.js"), `const source = ${JSON.stringify(source)};\n${shown}`);
    expect(spawn(process.execPath, [at("example.js")])).toEqual({ exit: 0, out: "40n\n42n\n", err: "" });
  });

  test("has types, and so has a built library", () => {
    const source = `(module shapes (exports walk cell total rows)
      (define-data (Tree A) (Leaf) (Node (Tree A) A (List (Tree A))))
      (define (walk [t : (Tree Int)] [s : (Rec S (Tuple Char (-> S)))]) : (Tree Int) t)
      (define (total [xs : (List (Tuple Int Int))] [v : (Vect Int)] [more : (-> (List Int))]) : (List Int) (more))
      (define (rows [v : (Vect (List Int))]) : Int (vector-length v))
      (define cell : (Ref (Vect Int)) (box (vector 1 0))))`;
    fs.writeFileSync(at("shapes.gtlc"), source);
    cli(["build", at("shapes.gtlc")]);
    fs.writeFileSync(
      at("use.ts"),
      `import { compile } from "onecast";
      import { instantiate } from "onecast/host";
      import type { Exports, Imports } from "./library.js";
      import type { Exports as Shapes } from "./shapes.js";
      const { wasm } = await compile("");
      const { exports } = await instantiate<Exports, Imports>(wasm, { imports: { log: (n) => n + 1n } });
      export const sum: bigint = exports.twice((n) => n * 2n, 1);
      export const first: bigint = (await instantiate<Shapes>(wasm)).exports.cell.get().get(0);
      const shapes = await instantiate<Shapes>(wasm);
      shapes.exports.cell.set(shapes.vector([1n]));
      const pairs = [[1n, 2]] as const;
      const numbers: readonly bigint[] = [1n];
      shapes.exports.total(pairs, numbers, () => numbers).push(2n);
      shapes.exports.cell.set(numbers);
      shapes.exports.rows(shapes.vector([numbers]));
      const leaf = { tag: "Leaf", fields: [] } as const;
      type Stream = readonly [string, () => Stream];
      const stream: Stream = ["a", () => stream];
      const tree = shapes.exports.walk({ tag: "Node", fields: [leaf, 1, [leaf]] } as const, stream);
      shapes.exports.walk(tree, stream);
      await instantiate(wasm.buffer);
      // @ts-expect-error
      await instantiate("library.wasm");
      // @ts-expect-error
      exports.greet(1);`,
    );
    fs.writeFileSync(
      at("compiled.ts"),
      `import { instantiate } from "onecast/host";
      await instantiate(await WebAssembly.compileStreaming(fetch("library.wasm")));`,
    );
    const common = ["--noEmit", "--strict", "--target", "es2022", "--module", "nodenext", "use.ts"];
    for (const surroundings of [
      ["--lib", "es2022,dom", "compiled.ts"],
      ["--lib", "es2022", "--types", "node", "--typeRoots", path.resolve("node_modules/@types")],
      ["--lib", "es2022"],
    ]) {
      const outcome = spawn(path.resolve("node_modules/.bin/tsc"), [...common, ...surroundings], { cwd: project });
      expect(outcome, surroundings.join(" ")).toMatchObject({ exit: 0, out: "" });
    }
  });

  test("has a loader of at most 10 KB, which needs nothing else", () => {
    const options = { bundle: true, minify: true, format: "esm", write: false, absWorkingDir: project };
    const [{ contents }] = buildSync({ entryPoints: ["onecast/host"], ...options }).outputFiles;
    expect(gzipSync(contents).length).toBeLessThan(10_000);
  });
});

test("Python calls a library through wasmtime", () => {
  const { out, ...rest } = spawn(PYTHON, ["examples/hosts/host.py", at("library.wasm")]);
  expect(rest).toEqual({ exit: 0, err: "" });
  expect(out.replace(/\S*gtlc\S*/, "HERE")).toBe(
    'log: 40\n42\nHello, λS\n45\ncaught: HERE blame (negative) "twice": expected Int, got String\nTrue\n',
  );
});

// wazero's stack holds a few million frames.
test.skipIf(SKIPS_GO)("Go makes 10^8 mixed tail calls in wazero", { timeout: 300_000 }, () => {
  const options = { cwd: "examples/hosts/go", env: { ...process.env, GOTOOLCHAIN: "auto" } };
  const outcome = spawn("go", ["run", ".", at("library.wasm"), "100000000"], options);
  expect(outcome).toMatchObject({ exit: 0, out: "log: 40\n42\ntrue\nmemory grew by 0\n" });
});

describeInBrowsers("the package", (launch) => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launch();
  }, 120_000);
  afterAll(() => browser?.close(), 120_000);

  async function expectPage(html, results) {
    fs.writeFileSync(at("page.html"), html);
    const types = { ".html": "text/html", ".js": "text/javascript" };
    const server = http.createServer(({ url }, response) =>
      fs.readFile(at(url), (error, content) =>
        response.writeHead(error ? 404 : 200, { "content-type": types[path.extname(url)] ?? "" }).end(content),
      ),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    const page = await browser.newPage();
    onTestFinished(() => page.close().then(() => server.close()));
    await page.goto(`http://127.0.0.1:${server.address().port}/page.html`);
    await expect.poll(() => page.$eval("#results", (box) => box.textContent), { timeout: 60_000 }).toBe(results);
  }

  test("a plain page loads a built library", async () => {
    await expectPage(
      fs.readFileSync("examples/hosts/page.html"),
      "log: 40\n42\nHello, λS\n45\ncaught: negative blame on twice\ntrue\n",
    );
  });

  test("the tutorial's page shows what it says", async () => {
    const tutorial = fs.readFileSync("docs/tutorial.md", "utf8");
    fs.writeFileSync(at("bill.gtlc"), /```scheme\n(\(module.*?)```/s.exec(tutorial)[1]);
    expect(cli(["build", at("bill.gtlc")]).exit).toBe(0);
    await expectPage(/```html\n(.*?)```/s.exec(tutorial)[1], "878\nnegative blame on total\n");
  });

  test("a stack overflow keeps the output, and the library goes on", async () => {
    const source = `(module deep (exports down through)
      (define (deeper [n : Int]) : Int (if (= n 0) 0 (- (deeper (- n 1)) n)))
      (define (down [n : Int]) : Int (display "down ") (deeper n))
      (define (through [f : (-> Int)]) : Int (+ 1 (f))))`;
    fs.writeFileSync(at("deep.wasm"), (await compile(source, { optimize: false })).wasm);
    const html = `<pre id="results"></pre><script type="module">
      import { instantiate } from "./node_modules/onecast/dist/compiler/host/index.js";
      const show = (text) => document.getElementById("results").append(text);
      const { exports } = await instantiate(await (await fetch("deep.wasm")).arrayBuffer(), { stdout: show });
      for (const call of [() => exports.down(-1), () => exports.through(() => exports.down(-1))]) {
        try {
          call();
        } catch (error) {
          show([error.name, error.exitCode, error.message].join(" ") + "\\n");
        }
      }
      show(exports.down(3));</script>`;
    const failure = "down ProgramError 5 main.gtlc: out of stack; JavaScript's own stack is full\n";
    await expectPage(html, `${failure}${failure}down -6`);
  });

  test("a bundle checks, compiles and runs", async () => {
    const contents = `import { check, compile } from "onecast";
      import { instantiate } from "onecast/host";
      let text = check("(+ 1 #t)").diagnostics.length + " ";
      (await instantiate((await compile("(* 6 7)")).wasm, { stdout: (more) => (text += more) })).run();
      document.getElementById("results").append(text);`;
    const options = { bundle: true, format: "esm", external: ["node:*"], outfile: at("bundle.js") };
    buildSync({ stdin: { contents, resolveDir: project }, ...options });
    const html = '<meta charset="utf-8"><pre id="results"></pre><script type="module" src="bundle.js"></script>';
    await expectPage(html, "1 42\n");
  });
});
