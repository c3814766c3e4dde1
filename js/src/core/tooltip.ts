import type { Details } from "../scenes";
import { html } from "./dom";

export type Fact = readonly [name: string, value: string];

export function factsOf(details: Details, item: number): Fact[] {
  return details.titles.map((title, i) => [title, details.texts[i][item]]);
}

export class Tooltip {
  readonly element = html("div", { class: "perclust-tooltip", role: "tooltip", hidden: "" });

  constructor(private readonly within: HTMLElement) {}

  /** Show beside a point of the window, as in a pointer event, and inside the view. */
  show(at: { clientX: number; clientY: number }, heading: string, facts: readonly Fact[]): void {
    const rows = facts.flatMap(([name, value]) => [html("dt", {}, name), html("dd", {}, value)]);
    const title = heading ? [html("strong", {}, heading)] : [];
    this.element.replaceChildren(...title, html("dl", {}, ...rows));
    this.element.hidden = false;
    const box = this.within.getBoundingClientRect();
    const { offsetWidth: width, offsetHeight: height } = this.element;
    const [x, y] = [at.clientX - box.left, at.clientY - box.top];
    const left = x + 18 + width <= box.width ? x + 18 : x - 18 - width;
    const top = y - 14 - height >= 0 ? y - 14 - height : Math.min(y + 18, box.height - height);
    this.element.style.transform = `translate(${Math.max(left, 0)}px, ${Math.max(top, 0)}px)`;
  }

  hide(): void {
    this.element.hidden = true;
  }
}
