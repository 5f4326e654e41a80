/** Each source in messages/ has what the command line says of it in a file beside it. `vitest -u` rewrites those. */
import fs from "node:fs";
import { expect, test } from "vitest";
import { CLI, cli, spawn } from "./support/run.js";
import { PYTHON } from "./support/wasmtime-setup.js";

const cwd = "test/messages";

test.each(fs.readdirSync(cwd).filter((name) => name.endsWith(".gtlc")))("%s", async (name) => {
  const { err, exit } = cli(["run", name], { cwd });
  const source = fs.readFileSync(`${cwd}/${name}`, "utf8");
  await expect(`${source}\n----- exit ${exit}\n${err}`).toMatchFileSnapshot(`messages/${name.replace("gtlc", "txt")}`);
});

test.skipIf(process.platform === "win32")("colour is for terminals only, and not under NO_COLOR", () => {
  const args = ["check", "curly-quotes.gtlc"];
  const onTerminal = (NO_COLOR) => {
    const env = { ...process.env, TERM: "xterm", NO_COLOR };
    return spawn(PYTHON, ["-c", "import pty, sys; pty.spawn(sys.argv[1:])", process.execPath, CLI, ...args], {
      cwd,
      env,
      input: "",
    }).out;
  };
  expect(onTerminal("")).toContain("\x1b[1;31merror:");
  for (const plain of [onTerminal("1"), cli(args, { cwd }).err])
    expect(plain).toContain("curly-quotes.gtlc:1:10: error: ");
});
