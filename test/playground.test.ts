import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import type { Browser, Page } from "puppeteer-core";
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { toFragment } from "../compiler/apps/playground/page/link.js";
import { describeInBrowsers } from "./support/browser.js";
import { caseOf } from "./support/cases.js";
import { CLI, cli, scratch } from "./support/run.js";

const PATIENCE = 100_000;

let server: ChildProcess;
let url: string;

beforeAll(async () => {
  server = spawn(process.execPath, [CLI, "playground", "--port", "0"], { stdio: ["ignore", "pipe", "inherit"] });
  const [greeting] = await once(server.stdout, "data");
  url = /http:\S+/.exec(greeting)[0];
}, PATIENCE);

afterAll(() => server.kill());

describe("the server", () => {
  /** Unlike `fetch`, sends the path as it is written. */
  async function statusOf(target) {
    const [response] = await once(http.get(url, { path: target }), "response");
    return response.resume().statusCode;
  }

  test("serves the page on the loopback address", async () => {
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await (await fetch(`${url}?from=a-link`)).text()).toContain("<title>Onecast playground</title>");
    const head = await fetch(`${url}worker.js`, { method: "HEAD" });
    expect(head.headers.get("content-type")).toBe("text/javascript; charset=utf-8");
    expect(await head.text()).toBe("");
  });

  test("serves nothing else", async () => {
    for (const target of ["/missing.js", "/../build-id", "/%2e%2e/compiler/cli/main.js", "/%", "//"]) {
      expect(await statusOf(target), target).toBe(404);
    }
    expect((await fetch(url, { method: "POST" })).status).toBe(405);
  });

  test("refuses a port that is in use, or is not one", () => {
    const { port } = new URL(url);
    expect(cli(["playground", "--port", port])).toEqual({
      exit: 2,
      out: "",
      err: `onecast: cannot listen on port ${port}: it is in use; choose another with --port\n`,
    });
    expect(cli(["playground", "--port", "65536"])).toMatchObject({ exit: 2, err: expect.stringMatching(/^onecast: /) });
  });
});

describeInBrowsers("the page", (launch) => {
  const MISUSE = '((ann (ann not Dyn "p") (Int -> Bool) "q") 1)';
  const complaints = [];
  const requested = [];
  let browser: Browser;
  // Most tests share a page, so that Binaryen is loaded once.
  let page: Page;

  async function visit(address, { viewport = { width: 1280, height: 720 }, downloadBehavior } = {}) {
    const context = await browser.createBrowserContext({ downloadBehavior });
    const opened = await context.newPage();
    opened.setDefaultTimeout(PATIENCE);
    await opened.setViewport(viewport);
    const { origin } = new URL(address);
    opened.on("request", (request) => {
      if (request.url().startsWith("data:")) return;
      requested.push(request.url());
      if (new URL(request.url()).origin !== origin) complaints.push(`requested ${request.url()}`);
    });
    opened.on("pageerror", (error) => complaints.push(error.message));
    opened.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    await opened.goto(address);
    await opened.waitForSelector("#problems li");
    return opened;
  }

  async function visitOnce(address, options) {
    const opened = await visit(address, options);
    onTestFinished(() => opened.browserContext().close());
    return opened;
  }

  const textsOf = (selector, where = page) => where.$$eval(selector, (all) => all.map((each) => each.textContent));
  const textOf = async (selector, where = page) => (await textsOf(selector, where)).join("");
  const eventually = (selector, where = page) => expect.poll(() => textOf(selector, where), { timeout: PATIENCE });
  const click = (selector, where = page) => where.locator(selector).click();
  const showTab = (name, where = page) => click(`[role=tab]::-p-text(${name})`, where);
  const untilIdle = (where = page) => where.waitForSelector("#busy", { hidden: true });

  async function pressWithControl(key, where = page) {
    await where.keyboard.down("Control");
    await where.keyboard.press(key);
    await where.keyboard.up("Control");
  }

  /** All at once, so that the editor closes no brackets. */
  async function fill(selector, text, where = page) {
    await where.focus(selector);
    await pressWithControl("a", where);
    await where.keyboard.press("Backspace");
    if (text) await where.evaluate((all) => document.execCommand("insertText", false, all), text);
  }

  const write = (text, where = page) => fill(".cm-content", text, where);

  async function run(where = page) {
    await click("#run", where);
    await eventually("#status", where).toMatch(/\.$/);
    return textOf("#output", where);
  }

  beforeAll(async () => {
    browser = await launch();
    page = await visit(url);
  }, PATIENCE);
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(() => browser?.close(), PATIENCE);

  test.each(["0", "2"])("makes 10^7 mixed tail calls at -O%s", async (level) => {
    await page.select("#level", level);
    expect(await textOf(".cm-content")).toContain("(odd? 10000001)");
    expect(await run()).toBe("#t\n");
    expect(await textOf("#status")).toMatch(/^Finished/);
  });

  test.each(fs.readdirSync("examples").filter((name) => name.endsWith(".gtlc")))("runs %s", async (name) => {
    const { out, exit } = caseOf(name, fs.readFileSync(path.join("examples", name), "utf8"));
    await page.select("#example", path.basename(name, ".gtlc"));
    await run();
    expect((await textOf("#output .stdout")).trimEnd()).toBe(out);
    expect(await textOf("#status")).toContain(`(exit ${exit})`);
  });

  test("reads the input box", async () => {
    await write("(* 2 (read-int))");
    await fill("#input", "21");
    expect(await run()).toBe("42\n");
  });

  test("marks an error as it is typed, counting columns in code points", async () => {
    await write('(tuple "😀😀" (+ 1 #t))');
    await eventually(".cm-lintRange-error").toBe("#t");
    expect(await textOf("#problems")).toMatch(/^1:18 error: /);
    expect(await run()).toMatch(/^main\.gtlc:1:18: error: /);
    await write("1");
    await eventually("#problems").toBe("No errors.");
    expect((await textsOf(".cm-lintRange")).length).toBe(0);
  });

  test("marks a warning, and still runs", async () => {
    await write("(match (list 1) [(Cons x _) x] [_ 0] [(Nil) 2])");
    await eventually("#problems").toContain("warning: ");
    expect((await textsOf(".cm-lintRange-warning")).length).toBeGreaterThan(0);
    expect(await run()).toBe("1\n");
  });

  test("marks and explains blame, until the next edit", async () => {
    await page.select("#example", "blame");
    const output = await run();
    expect(output).toContain('main.gtlc:7:22: blame (negative) "double": expected Int, got Bool');
    expect(output).toContain("has type (Int -> Int), and is used as Dyn");
    await eventually(".failure").toBe("double");
    await write("1");
    await eventually(".failure").toBe("");
  });

  test.each([
    ["stack", "(define (f [n : Int]) : Int (- (f (+ n 1)) (f n))) (f 0)"],
    ["memory", "(vector-length (vector 100000000 0))"],
  ])("keeps the output when it runs out of %s, and names no option", async (what, program) => {
    await write(`(display "so far ") ${program}`);
    expect(await run()).toContain(`so far main.gtlc: out of ${what}\nThe playground's limits are fixed.`);
    expect(await textOf("#status")).toContain("(exit 5)");
  });

  test("says when a program is too deep for the browser, and carries on", async () => {
    const fragment = await toFragment({ text: `${"(not ".repeat(3999)}#t${")".repeat(3999)}`, input: "" });
    const other = await visitOnce(url + fragment);
    expect(await textOf("#problems", other)).toContain("nests too deeply");
    await other.select("#example", "odd-even");
    await eventually("#problems", other).toBe("No errors.");
  });

  test("stops an endless loop, keeps what it printed, and runs again", async () => {
    await write("(define (spin) (spin)) 7 (spin)");
    await click("#run");
    await eventually("#output").toBe("7\n");
    expect(await (await page.$("#busy")).isVisible()).toBe(true);
    await click("#stop");
    await eventually("#status").toBe("Stopped.");
    await untilIdle();
    await write("8");
    expect(await run()).toBe("8\n");
  });

  test("stays in use under an endless flood of output", async () => {
    await write("(define (flood) (begin (display 1) (newline) (flood))) (flood)");
    await click("#run");
    await eventually("#output .note").toContain("is not shown");
    await click("#stop");
    await eventually("#status").toBe("Stopped.");
    expect((await textOf("#output")).length).toBeLessThan(51_000);
  });

  test("shows how a long output ends", async () => {
    await write('(repeat (i 0 100000) (display i)) "the end"');
    expect(await run()).toMatch(/is not shown.*\n\d+99999"the end"\n$/);
  });

  test("runs a library's top level, as far as an extern", async () => {
    await write('(module m (exports f) (extern g : (-> Int)) (display "top ") (define f (g)))');
    expect(await run()).toContain("top onecast: g is an extern");
  });

  test("never takes a program or its output for HTML", async () => {
    const markup = "<img src=x id=injected>";
    await write(`(display "${markup}") (ann (ann 1 Dyn) Bool "${markup}")`);
    expect(await run()).toContain(markup);
    for (const [tab, box] of Object.entries({ Casts: "#casts", Stages: "#stage", Stepper: "#step" })) {
      await showTab(tab);
      await eventually(box).toContain(markup);
    }
    expect((await textsOf("#injected")).length).toBe(0);
  });

  test("lists the casts with their coercions, each leading to its place", async () => {
    await write(MISUSE);
    await showTab("Casts");
    await eventually("#casts").toContain('(Bool -> Bool) ⇒ Dyn "p"');
    expect(await textsOf("#casts tbody tr:last-child td")).toEqual([
      "1:12",
      '(Bool -> Bool) ⇒ Dyn "p"',
      "(((Bool?[¬p] ; id[Bool]) → (id[Bool] ; Bool!)) ; (Dyn -> Dyn)!)",
      "context",
    ]);
    await click("#casts tbody tr:last-child button");
    await expect.poll(() => page.evaluate(() => String(getSelection())), { timeout: PATIENCE }).toBe("not");
  });

  test("shows each stage as the command line does", async () => {
    const cwd = scratch({ "main.gtlc": MISUSE });
    await write(MISUSE);
    await showTab("Stages");
    for (const stage of ["B", "C", "S", "T", "closures"]) {
      await click(`#stage-choice [value=${stage}]`);
      await eventually("#stage").toBe(cli(["build", "main.gtlc", "--emit", stage], { cwd }).out);
    }
    await click("#stage-choice [value=wat]");
    await eventually("#stage").toMatch(/^\(module[\s\S]*\(export "_start"/);
  });

  test.each(["B", "C", "S", "T"])("steps through λ%s as `trace` does, and back", async (calculus) => {
    const { out } = cli(["trace", "main.gtlc", "--calculus", calculus], { cwd: scratch({ "main.gtlc": MISUSE }) });
    const rows = Array.from(out.matchAll(/^ *(\d+) +(\S+) +(\d+) {2}(.*)$/gm));
    expect(rows.at(-1)[4]).toMatch(/^blame/);
    await write(MISUSE);
    await showTab("Stepper");
    await click(`#calculus-choice [value=${calculus}]`);
    await eventually(".facts").toMatch(/^Step 0 /);
    for (const [, step, rule, pending, term] of rows) {
      await click("#forward");
      await eventually(".facts").toContain(`Step ${step} · pending casts: ${pending}`);
      expect(await textOf("#step")).toContain(`By ${rule}, to`);
      expect((await textOf(".term")).replace(/\s/g, "")).toBe(term.replace(/\s/g, ""));
    }
    expect(await textOf(".facts")).toContain("the end");
    await click("#back");
    await eventually(".facts").toMatch(new RegExp(`^Step ${rows.length - 1} [^·]*·[^·]*$`));
  });

  test("steps to the end of a run, or as far as it may", async () => {
    await write("(+ 1 2)");
    await showTab("Stepper");
    await eventually(".term").toContain("(+ 1 2)");
    await click("#to-end");
    await eventually(".printed").toBe("3\n");
    expect(await textOf(".facts")).toContain("the end");
    await page.select("#example", "odd-even");
    await click("#to-end");
    await eventually(".facts").toMatch(/^Step 100,000 .*no further$/);
  });

  test("plots casts that pile up in λB and not in λS", async () => {
    await page.select("#example", "odd-even");
    await showTab("Space");
    await click("#steps-choice [value='2000']");
    await eventually(".legend.series-S").toBe("λS: at most 2 in the first 2,000 steps");
    expect(await textOf(".legend.series-B")).toMatch(/^λB: at most \d{3} in/);
    expect((await textsOf("#plot polyline")).length).toBe(2);
  });

  test("downloads a module that the command line runs", async () => {
    const downloadPath = scratch();
    const other = await visitOnce(url, { downloadBehavior: { policy: "allow", downloadPath } });
    await write("(* 6 7)", other);
    await click("#download", other);
    await expect
      .poll(() => cli(["run", path.join(downloadPath, "main.wasm")]), { timeout: PATIENCE })
      .toEqual({ exit: 0, out: "42\n", err: "" });
  });

  test("makes a link that carries the program and its input", async () => {
    const draft = { text: '(display "λ 😀 #&%")', input: "é\n" };
    await write(draft.text);
    await showTab("Output");
    await fill("#input", draft.input);
    await click("#share");
    await eventually("#status").toContain("link to this program");
    const other = await visitOnce(await page.evaluate(() => location.href));
    expect({
      text: await textOf(".cm-content", other),
      input: await other.$eval("#input", (box) => box.value),
    }).toEqual(draft);
  });

  test("says when a link is damaged, and follows a good one without a reload", async () => {
    const fragment = await toFragment({ text: "(+ 1 2)", input: "" });
    const other = await visitOnce(url + fragment.slice(0, -8));
    expect(await textOf("#status", other)).toContain("damaged");
    // Firefox logs a stream's failure even though the page handles it.
    expect(complaints.splice(0).filter((text) => !text.includes("ReadableStream"))).toEqual([]);
    await other.goto(url + fragment);
    await eventually(".cm-content", other).toBe("(+ 1 2)");
  });

  test("works by keyboard", async () => {
    await write("");
    await page.keyboard.type("(+ 1 2)");
    await pressWithControl("Enter");
    await eventually("#output").toBe("3\n");
    expect(await textsOf(".cm-line")).toEqual(["(+ 1 2)"]);
    await eventually("#problems").toBe("No errors.");
    for (const key of ["Tab", "ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
    expect(await textOf(":focus")).toBe("Stepper");
    for (const key of ["Tab", "Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
    await eventually(".facts").toMatch(/^Step 1 /);
  });

  test("fits a phone, and needs Binaryen for nothing but Wasm", async () => {
    requested.length = 0;
    const phone = await visitOnce(url, { viewport: { width: 360, height: 740 } });
    for (const tab of ["Casts", "Stages", "Stepper", "Space", "Output"]) {
      await showTab(tab, phone);
      await untilIdle(phone);
      const overflow = await phone.$eval("html", (root) => root.scrollWidth - root.clientWidth);
      expect(overflow, tab).toBe(0);
    }
    const isLarge = (address) => fs.statSync(path.join("dist/playground", new URL(address).pathname)).size > 1e6;
    expect(requested.filter(isLarge)).toEqual([]);
    expect(await run(phone)).toBe("#t\n");
    expect(requested.filter(isLarge)).toHaveLength(1);
  });

  test("runs from a folder of another web server", async () => {
    const types = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
    const other = http.createServer((request, response) => {
      const [, name] = /^\/some\/folder\/([\w.-]+)$/.exec(request.url) ?? [];
      if (!name) return response.writeHead(404).end();
      response.writeHead(200, { "Content-Type": types[path.extname(name)] });
      response.end(fs.readFileSync(path.join("dist/playground", name)));
    });
    onTestFinished(() => void other.close());
    await once(other.listen(0, "127.0.0.1"), "listening");
    expect(await run(await visitOnce(`http://127.0.0.1:${other.address().port}/some/folder/index.html`))).toBe("#t\n");
  });
});
