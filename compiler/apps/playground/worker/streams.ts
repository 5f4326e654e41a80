/** A running program's streams. Output is bounded here, so that a flood of it never reaches the page. */
import { readerOf } from "../../../host/memory-streams.js";
import type { Streams } from "../../../host/wasi.js";
import type { Written } from "../protocol.js";

/** How many characters of each stream are shown from its start, and from its end. */
const HEAD = 50_000;
const TAIL = 5_000;

export class BoundedStreams implements Streams {
  readonly read: Streams["read"];
  private readonly outputs = {
    stdout: { decoder: new TextDecoder(), count: 0, tail: "" },
    stderr: { decoder: new TextDecoder(), count: 0, tail: "" },
  };

  constructor(
    input: string,
    private readonly send: (written: Written) => void,
  ) {
    this.read = readerOf(input);
  }

  write(kind: "stdout" | "stderr", bytes: Uint8Array): void {
    const output = this.outputs[kind];
    const text = output.decoder.decode(bytes, { stream: true });
    const room = HEAD - output.count;
    output.count += text.length;
    if (room > 0) this.send({ kind, text: text.slice(0, room) });
    if (text.length <= room) return;
    if (room >= 0)
      this.send({ kind: "note", text: "\nThe rest is not shown, except for its end when the run is over.\n" });
    output.tail += text.slice(Math.max(room, 0));
    if (output.tail.length > 2 * TAIL) output.tail = output.tail.slice(-TAIL);
  }

  finish(): void {
    for (const kind of ["stdout", "stderr"] as const) {
      const { tail } = this.outputs[kind];
      if (tail) this.send({ kind, text: tail.slice(-TAIL) });
    }
  }
}
