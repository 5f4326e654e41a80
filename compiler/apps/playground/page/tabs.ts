/** Tabs, with the keys that ARIA's pattern gives them. Each is known by the id of its panel. */
import { byId } from "./dom.js";

function panelOf(tab: Element): string {
  return tab.getAttribute("aria-controls") ?? "";
}

export class Tabs {
  private readonly tabs: readonly HTMLElement[];
  current: string;

  constructor(
    list: HTMLElement,
    private readonly onShow: () => void,
  ) {
    this.tabs = [...list.querySelectorAll("button")];
    this.current = panelOf(this.tabs[0]);
    for (const [i, tab] of this.tabs.entries()) {
      tab.addEventListener("click", () => this.show(panelOf(tab)));
      tab.addEventListener("keydown", (event) => this.move(i, event));
    }
  }

  show(panel: string): void {
    this.current = panel;
    for (const tab of this.tabs) {
      const isShown = panelOf(tab) === panel;
      tab.setAttribute("aria-selected", String(isShown));
      tab.tabIndex = isShown ? 0 : -1;
      byId(panelOf(tab)).hidden = !isShown;
    }
    this.onShow();
  }

  private move(from: number, event: KeyboardEvent): void {
    const to = { ArrowLeft: from - 1, ArrowRight: from + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    const tab = this.tabs[(to + this.tabs.length) % this.tabs.length];
    tab.focus();
    this.show(panelOf(tab));
  }
}
