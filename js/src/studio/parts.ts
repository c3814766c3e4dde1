/** What the steps of every kind of view are built from. */

import {
  type Choices,
  type Control,
  linearStops,
  logStops,
  segmented,
  slider,
} from "../core/controls";
import { html } from "../core/dom";
import { DETAIL, HINTS } from "../core/help";
import type { Shell } from "../core/shell";
import type { Store } from "../core/store";
import { shareBar } from "../scatter/weights";
import type { Design } from "../scenes";
import { setting } from "./setting";

/** Fills the cards of the four steps. */
export type Steps = (shell: Shell, cards: HTMLElement[]) => void;

export const SCALES: Choices<string> = [
  ["linear", "Linear"],
  ["log", "Log"],
  ["symlog", "Symlog"],
];

export function fill(shell: Shell, card: HTMLElement, controls: Control[]): void {
  shell.addControls(controls, card.appendChild(html("div", { class: "perclust-controls" })));
}

/** A named row of controls. */
export function row(
  shell: Shell,
  into: HTMLElement,
  name: string,
  controls: Control[],
  visible: () => boolean = () => true,
): void {
  const parts = html("div", { class: "perclust-channel-parts" });
  const element = html("div", { class: "perclust-channel" }, html("span", {}, name), parts);
  const refresh = (): void => {
    element.hidden = !visible();
  };
  shell.addControls(controls, parts);
  shell.addControls([{ element, refresh }], into);
}

/** A share of the error, which is refreshed with the controls. */
export function shareOf(share: () => number | null | undefined): Control {
  const element = html("span", { class: "perclust-control", title: "Share of the error" });
  const refresh = (): void => {
    const value = share();
    element.hidden = value == null;
    element.replaceChildren(shareBar(value ?? 0), `${Math.round(100 * (value ?? 0))}%`);
  };
  return { element, refresh };
}

/** A few words on what follows from the choices. */
export function note(text: () => string): Control {
  const element = html("span", { class: "perclust-step-note" });
  const refresh = (): void => {
    element.textContent = text();
    element.hidden = !element.textContent;
  };
  return { element, refresh };
}

export function softOrHard(store: Store, most: () => number): Control[] {
  const design = (): Design => store.record("_scene");
  return [
    segmented({
      ...setting<boolean>(store, "hard"),
      label: "Memberships",
      hint: HINTS.memberships,
      choices: [
        [false, "Soft"],
        [true, "Hard"],
      ],
    }),
    slider({
      ...setting<number>(store, "n_clusters"),
      label: "Clusters",
      hint: HINTS.clusters,
      stops: () => linearStops(1, most()),
      pending: () => store.busy,
    }),
    note(() => {
      const { n_drawn, settings } = design();
      const hasMerged = n_drawn < (settings.n_clusters as number);
      return hasMerged ? `Only ${n_drawn} drawn: the others have merged.` : "";
    }),
  ];
}

/** It is there only while the fit has a β. `range` holds the values that matter. */
export function betaSlider(store: Store, range: () => readonly number[], words = DETAIL): Control {
  const beta = (): number | null => store.record<Design>("_scene").settings.beta as number | null;
  return slider({
    ...setting<number>(store, "beta"),
    ...words,
    value: () => beta() ?? 1,
    stops: () => logStops(Math.min(range()[0], beta() || 1), Math.max(range()[1], beta() ?? 1)),
    visible: () => beta() != null,
    pending: () => store.busy,
  });
}

/** A table that scrolls sideways where it does not fit. */
export function scrolling(label: string, table: HTMLElement): HTMLElement {
  const look = { class: "perclust-scrolling", tabindex: 0, role: "group", "aria-label": label };
  return html("div", look, table);
}
