/** A running program's streams. Output is bounded here, so that a flood of it never reaches the page. */
import { MemoryStreams } from "../../host/memory-streams.js";
import type { Streams } from "../../host/wasi.js";
import type { Written } from "../protocol.js";

/** Each stream has its own allowance, so a failure is still reported after a flood. */
const MOST_BYTES = 50_000;

export function boundedStreams(input: string, send: (written: Written) => void): Streams {
  const source = new MemoryStreams(input);
  const decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  const room = { stdout: MOST_BYTES, stderr: MOST_BYTES };
  return {
    read: (buffer) => source.read(buffer),
    write: (kind, bytes) => {
      if (room[kind] < 0) return;
      send({ kind, text: decoders[kind].decode(bytes.subarray(0, room[kind]), { stream: true }) });
      room[kind] -= bytes.length;
      if (room[kind] >= 0) return;
      send({ kind: "note", text: `\nOutput past ${MOST_BYTES.toLocaleString("en")} bytes is not shown.\n` });
    },
  };
}
