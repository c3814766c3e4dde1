/** Finds names among the nodes that the browser has, and asks Python about the rest. */

import type { Control } from "../core/controls";
import { html } from "../core/dom";
import type { Shell } from "../core/shell";
import type { NodeIndex, TreeMarks } from "../scenes";
import { Catalog, type Entry } from "./catalog";

export interface Found {
  text: string;
  entries: Entry[];
  catalog: Catalog;
  /** How many match in the whole tree, or null if only the catalog was searched. */
  count: number | null;
}

export class Search {
  private found: Found | null = null;
  private within: Catalog | null = null;
  private timer = 0;

  constructor(private readonly shell: Shell) {
    shell.signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  control(): Control {
    const { store } = this.shell;
    const input = html("input", {
      type: "search",
      placeholder: "Find a node",
      "aria-label": "Find a node",
    });
    input.addEventListener("input", () => store.set({ search: input.value }));
    input.addEventListener("keydown", (event) => {
      if (event.key === "Escape") store.set({ search: "" });
    });
    const refresh = (): void => {
      if (input.value !== store.get("search")) input.value = store.get("search");
    };
    return { element: input, refresh };
  }

  /** The same object until the text, the tree or the answer changes. */
  results(marks: TreeMarks, catalog: Catalog): Found | null {
    const text = this.shell.store.get<string>("search").trim();
    if (text === (this.found?.text ?? "") && catalog === this.within) return this.found;
    clearTimeout(this.timer);
    const entries = catalog.find(text);
    const count = catalog.size >= marks.n_shown ? entries.length : null;
    this.within = catalog;
    this.found = text ? { text, entries, catalog, count } : null;
    if (text && count == null) this.timer = window.setTimeout(() => this.ask(text), 150);
    return this.found;
  }

  private ask(text: string): void {
    const asked = this.found;
    this.shell.store.ask<{ count: number; index: NodeIndex }>({ search: text }, (answer) => {
      if (this.found !== asked) return;
      const catalog = new Catalog(answer.index);
      this.found = { text, entries: catalog.find(text), catalog, count: answer.count };
      this.shell.redraw();
    });
  }
}
