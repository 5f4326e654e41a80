/** The output of a run. It is added once a frame, however fast it comes. */
import type { Written } from "../protocol.js";
import { element } from "./dom.js";

export class Output {
  private unshown: { readonly kind: Written["kind"]; text: string }[] = [];

  constructor(private readonly box: HTMLElement) {}

  clear(): void {
    this.unshown = [];
    this.box.replaceChildren();
  }

  write({ kind, text }: Written): void {
    const last = this.unshown.at(-1);
    if (!last) requestAnimationFrame(() => this.flush());
    if (last?.kind === kind) last.text += text;
    else this.unshown.push({ kind, text });
  }

  flush(): void {
    if (this.unshown.length === 0) return;
    for (const { kind, text } of this.unshown.splice(0)) this.box.append(element("span", kind, text));
    this.box.scrollTop = this.box.scrollHeight;
  }
}
