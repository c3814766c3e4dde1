/** Selecting by a search of the text, and by the classes of a legend. Python finds the rows. */
import type { Control } from "../core/controls";
import { attributes, html } from "../core/dom";
import { adds, afterClick, type Selection } from "../core/selection";
import type { Shell } from "../core/shell";

/** Milliseconds without a key after which the text is searched for. */
const REST = 200;

type Classes = Record<string, string[]>;

/** Mark a legend's item as a class of a column. */
export function asClass(item: HTMLElement, column: string, label: string): HTMLElement {
  return attributes(item, { "data-column": column, "data-class": label });
}

export class Filters {
  /** The class that the keyboard last pressed. Its item may be drawn anew. */
  private focused: string | null = null;

  constructor(
    private readonly shell: Shell,
    private readonly selection: Selection,
  ) {
    Object.assign(selection.narrowing, { search: "", classes: {} });
    shell.legend.addEventListener("click", (event) => this.press(event));
    shell.legend.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") this.press(event);
    });
  }

  /** Which marks pass, from 0 to 255; null if there is no filter. */
  passing(count: number): Uint8Array | null {
    const { store } = this.shell;
    const sent = store.record<Uint8Array | null>("_passing");
    const isOn = store.get<string>("search").trim() || Object.keys(this.classes).length;
    return isOn && sent?.length === count ? sent : null;
  }

  searchControl(): Control {
    const { store, signal } = this.shell;
    const input = html("input", {
      type: "search",
      class: "perclust-search",
      placeholder: "Search text",
      "aria-label": "Select the rows that contain this text",
    });
    let timer = 0;
    const stop = (): void => {
      clearTimeout(timer);
      timer = 0;
    };
    input.addEventListener("input", () => {
      stop();
      timer = window.setTimeout(() => {
        stop();
        // Like a plain click, a new search starts a new selection.
        const isNew = input.value.trim() !== "" && store.get<string>("search").trim() === "";
        if (isNew) this.selection.afresh({ search: input.value });
        else store.set({ search: input.value });
      }, REST);
    });
    input.addEventListener("keydown", ({ key }) => {
      if (key !== "Escape") return;
      stop();
      input.value = "";
    });
    signal.addEventListener("abort", stop);
    const refresh = (): void => {
      const text = store.get<string>("search");
      input.hidden = !this.offers("search");
      if (!timer && input.value !== text) input.value = text;
    };
    return { element: input, refresh };
  }

  /** Make the legend's classes buttons. Call it after the legend is drawn. */
  decorate(): void {
    if (!this.offers("classes")) return;
    for (const item of this.shell.legend.querySelectorAll<HTMLElement>("[data-class]")) {
      const { column = "", class: label = "" } = item.dataset;
      const isPressed = this.labelsOf(column).includes(label);
      attributes(item, { role: "button", tabindex: 0, "aria-pressed": isPressed });
      const wasFocused = this.focused === JSON.stringify([column, label]);
      if (wasFocused && document.activeElement === document.body) {
        item.focus({ preventScroll: true });
      }
    }
  }

  private get classes(): Classes {
    return this.shell.store.get("classes");
  }

  private labelsOf(column: string): string[] {
    return Object.hasOwn(this.classes, column) ? this.classes[column] : [];
  }

  private offers(filter: string): boolean {
    return this.shell.store.get<string[] | null>("_filters")?.includes(filter) ?? false;
  }

  private press(event: MouseEvent | KeyboardEvent): void {
    const item = (event.target as Element).closest<HTMLElement>("[data-class][role]");
    if (!item) return;
    event.preventDefault();
    const { column = "", class: label = "" } = item.dataset;
    const labels = afterClick(this.labelsOf(column), label, adds(event));
    const own = labels.length ? { [column]: labels } : {};
    const { [column]: _, ...others } = this.classes;
    this.focused = JSON.stringify([column, label]);
    item.focus({ preventScroll: true });
    if (adds(event)) this.shell.store.set({ classes: { ...others, ...own } });
    else this.selection.afresh({ classes: own });
  }
}
