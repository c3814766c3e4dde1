/** The sections of the panel. */
import { copyText } from "../core/clipboard";
import { html } from "../core/dom";
import { legendItem, swatch } from "../core/legend";
import { counted, whole } from "../core/text";
import type { Panel, RuleText } from "../scenes";
import { columnChart } from "./column-charts";

export function linkButton(label: string, hint: string, press: () => void): HTMLButtonElement {
  const element = html("button", { type: "button", class: "perclust-link", title: hint }, label);
  element.addEventListener("click", press);
  return element;
}

export function remark(text: string): HTMLElement {
  return html("div", { class: "perclust-remark" }, text);
}

/** Only a perfect rule reads 100%. */
function wholePercent(share: number): string {
  return `${share < 1 ? Math.min(Math.round(100 * share), 99) : 100}%`;
}

export function ruleSection(rule: RuleText): HTMLElement {
  const copied = html("div", { class: "perclust-remark", "aria-live": "polite" });
  const copier = (label: string, hint: string, text: string): HTMLElement =>
    linkButton(label, hint, async () => {
      copied.replaceChildren(await copyText(text), " ", html("code", {}, text));
    });
  const measure = (name: string, hint: string, share: number): HTMLElement =>
    html("span", { title: hint }, `${name} `, html("strong", {}, wholePercent(share)));
  return html(
    "div",
    { class: "perclust-rule" },
    html("div", { class: "perclust-rule-text" }, rule.text),
    html(
      "div",
      { class: "perclust-line" },
      measure(
        "precision",
        "The share of the rows matching this rule that are selected",
        rule.precision,
      ),
      measure("recall", "The share of the selected rows that match this rule", rule.recall),
      ...(rule.query == null ? [] : [copier("Copy query", "For DataFrame.query", rule.query)]),
      copier("Copy SQL", "For a WHERE clause", rule.sql),
    ),
    copied,
  );
}

export function columnsSection({ charts, n_more_columns, is_compared }: Panel): HTMLElement {
  const key = html(
    "div",
    { class: "perclust-line" },
    legendItem(swatch("var(--perclust-accent)"), "selected"),
    legendItem(swatch("var(--perclust-rule)"), is_compared ? "first selection" : "other rows"),
    html("span", {}, "bits: how much a column tells"),
    n_more_columns ? `${counted(n_more_columns, "weaker column")} not shown` : "",
  );
  const grid = html("div", { class: "perclust-columns" }, ...charts.map(columnChart));
  return html("div", { class: "perclust-differences" }, key, grid);
}

/** It stays from page to page, so that its buttons keep the keyboard's focus. */
export class RowTable {
  readonly element = html("div", { class: "perclust-rows" });
  private readonly table = html("table");
  private readonly caption = html("span");
  private readonly back: HTMLButtonElement;
  private readonly forward: HTMLButtonElement;
  private page = 0;
  private lastPage = 0;

  /** Without `turnTo` there is only the first page. */
  constructor(turnTo: ((page: number) => void) | null) {
    const turn = (step: number) => (): void => {
      const page = this.page + step;
      if (page >= 0 && page <= this.lastPage) turnTo?.(page);
    };
    this.back = linkButton("‹ Previous", "The rows before", turn(-1));
    this.forward = linkButton("Next ›", "The rows after", turn(1));
    const pager = turnTo ? [this.back, this.forward] : [];
    const region = { class: "perclust-table", role: "group", "aria-label": "Selected rows" };
    this.element.append(
      html("div", { class: "perclust-line" }, this.caption, ...pager),
      html("div", { ...region, tabindex: 0 }, this.table),
    );
  }

  draw(panel: Panel | null): void {
    this.element.hidden = !panel?.rows.total || panel.rows.details.titles.length === 0;
    if (!panel || this.element.hidden) return;
    const { first, total, size, details } = panel.rows;
    const line = (tag: "th" | "td", texts: string[]): HTMLElement =>
      html("tr", {}, ...texts.map((text) => html(tag, { title: text }, text)));
    const rows = details.texts[0].map((_, row) => details.texts.map((column) => column[row]));
    this.table.replaceChildren(
      html("thead", {}, line("th", details.titles)),
      html("tbody", {}, ...rows.map((texts) => line("td", texts))),
    );
    const soft = total === panel.n_rows ? "" : " at least half selected";
    const among = `${whole(total)}${panel.is_sample ? " in the sample" : soft}`;
    const range = `${whole(first + 1)}–${whole(first + rows.length)}`;
    this.caption.textContent = `${panel.rows.sorting}: ${range} of ${among}`;
    this.page = first / size;
    this.lastPage = Math.ceil(total / size) - 1;
    this.back.ariaDisabled = String(this.page === 0);
    this.forward.ariaDisabled = String(this.page === this.lastPage);
  }
}
