/** Real Chromium, found on the PATH. Without it browser tests are skipped, except in CI, where they fail. */
import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";

const executablePath = (process.env.PATH ?? "")
  .split(path.delimiter)
  .map((folder) => path.join(folder, "chromium"))
  .find((file) => fs.existsSync(file));

export const SKIPS_BROWSER = executablePath === undefined && !process.env.CI;

// Written past the console, so that no reporter can hide it.
if (SKIPS_BROWSER) process.stderr.write("\nSkipping the browser tests: there is no `chromium` on the PATH.\n");

export async function launchBrowser() {
  if (executablePath === undefined) throw new Error("the browser tests need `chromium` on the PATH");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
