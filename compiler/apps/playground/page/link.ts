/** A draft as a URL fragment, which browsers do not send to the server: JSON, deflated, in base64url. */
import type { Draft } from "../draft.js";

const PREFIX = "#program=";

export async function toFragment({ text, input }: Draft): Promise<string> {
  const deflated = new Blob([JSON.stringify({ text, input })]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Gives nothing if the fragment is damaged, as when a link has been cut short. */
export async function fromFragment(fragment: string): Promise<Draft | undefined> {
  if (!fragment.startsWith(PREFIX)) return undefined;
  try {
    const base64 = fragment.slice(PREFIX.length).replaceAll("-", "+").replaceAll("_", "/");
    const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
    const inflated = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
    const { text, input } = await new Response(inflated).json();
    return typeof text === "string" && typeof input === "string" ? { text, input } : undefined;
  } catch {
    return undefined;
  }
}
