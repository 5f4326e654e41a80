/** The page's elements. Text only ever enters them as text nodes, so none of it is read as HTML. */

export function byId<E extends Element = HTMLElement>(id: string): E {
  const found = document.querySelector<E>(`#${id}`);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

export function element(tag: string, className: string, ...children: readonly (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, text: string, action: () => void): HTMLElement {
  const made = element("button", className, text);
  made.addEventListener("click", action);
  return made;
}

/** The value of the radio button that is on, in a group of them. */
export function chosen<Value extends string>(group: string): Value {
  return byId(group).querySelector<HTMLInputElement>(":checked")?.value as Value;
}

export function showStatus(text: string): void {
  byId("status").textContent = text;
}

export function showCount(count: number): string {
  return count.toLocaleString("en");
}
