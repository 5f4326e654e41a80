/** `onecast playground`: serves the built page. A request only ever picks from a table, and never names a path. */
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { readFile, UsageError } from "./files.js";
import { print, reasonFor } from "./streams.js";

const HOST = "127.0.0.1";
const FOLDER = fileURLToPath(new URL("../../playground/", import.meta.url));

const MEDIA_TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
};

const REASONS: Readonly<Record<string, string>> = { EADDRINUSE: "it is in use", EACCES: "permission is denied" };

interface Content {
  readonly type: string;
  readonly bytes: Uint8Array;
}

function readSite(): Map<string, Content> {
  const site = new Map<string, Content>();
  for (const name of fs.readdirSync(FOLDER)) {
    const type = MEDIA_TYPES[path.extname(name)];
    if (!type) continue;
    const content = { type, bytes: readFile(path.join(FOLDER, name)) };
    site.set(`/${name}`, content);
    if (name === "index.html") site.set("/", content);
  }
  return site;
}

function send(response: http.ServerResponse, status: number, content?: Content): void {
  const { type, bytes } = content ?? { type: "text/plain", bytes: Buffer.from(`${http.STATUS_CODES[status]}\n`) };
  response.writeHead(status, {
    Allow: "GET, HEAD",
    "Content-Type": `${type}; charset=utf-8`,
    "Content-Length": bytes.length,
    "Cache-Control": "no-cache",
    "X-Content-Type-Options": "nosniff",
  });
  response.end(bytes);
}

/** Serves until the process is ended. */
export async function servePlayground(port: number): Promise<void> {
  const site = readSite();
  const server = http.createServer(({ method, url = "" }, response) => {
    const content = site.get(url.split("?")[0]);
    if (method !== "GET" && method !== "HEAD") send(response, 405);
    else send(response, content ? 200 : 404, content);
  });
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (error) {
    const reason = reasonFor(error, REASONS);
    throw new UsageError(`cannot listen on port ${port}: ${reason}; choose another with --port`);
  }
  print(`The playground is at http://${HOST}:${(server.address() as AddressInfo).port}/ (Ctrl+C stops it)\n`);
  await once(server, "close");
}
