/** Real browsers, found on the PATH. Without one its tests are skipped, except in CI, where they fail. */
import fs from "node:fs";
import path from "node:path";
import puppeteer from "puppeteer-core";
import { describe } from "vitest";

/** A fresh profile with these reaches nothing but the addresses that a test gives it. */
const OFFLINE_FIREFOX = {
  "app.normandy.enabled": false,
  "app.update.auto": false,
  "browser.region.network.url": "",
  "browser.region.update.enabled": false,
  "browser.topsites.contile.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.blocklist.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.enabled": false,
  "toolkit.telemetry.server": "",
};

function browser(name, command, options) {
  const executablePath = (process.env.PATH ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, command))
    .find((file) => fs.existsSync(file));
  const isSkipped = executablePath === undefined && !process.env.CI;
  // Written past the console, so that no reporter can hide it.
  if (isSkipped) process.stderr.write(`\nSkipping the tests in ${name}: there is no \`${command}\` on the PATH.\n`);
  const launch = async () => {
    if (executablePath === undefined) throw new Error(`the tests in ${name} need \`${command}\` on the PATH`);
    return puppeteer.launch({ executablePath, ...options });
  };
  return { name, isSkipped, launch };
}

const BROWSERS = [
  // Chromium's sandbox does not start under root, as in a container.
  browser("Chromium", "chromium", { args: ["--no-sandbox", "--disable-gpu", "--disable-quic"] }),
  browser("Firefox", "firefox-esr", {
    browser: "firefox",
    extraPrefsFirefox: OFFLINE_FIREFOX,
    // Without this, a release build ignores the setting for the server of its remote settings.
    env: { ...process.env, MOZ_REMOTE_SETTINGS_DEVTOOLS: "1" },
  }),
];

/** Defines a suite for each browser. `define` gets the function that starts it. */
export function describeInBrowsers(title, define) {
  for (const { name, isSkipped, launch } of BROWSERS)
    describe.skipIf(isSkipped)(`${title} in ${name}`, () => define(launch));
}
