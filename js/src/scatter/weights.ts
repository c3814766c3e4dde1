/** Each channel's weight, to set, and its share of the error. */
import type { ChannelUse, ScatterScene } from "../scenes";
import "./weights.css";
import { type Control, linearStops, slider } from "../core/controls";
import { html, whenChanged } from "../core/dom";
import { legendEntry } from "../core/legend";
import type { Shell } from "../core/shell";
import type { Store } from "../core/store";
import { CHANNEL_NAMES } from "./channel-values";

const STOPS = [0, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 3, 5];

export function weightStops(weight: number): number[] {
  return [...new Set([...STOPS, weight])].sort((a, b) => a - b);
}

export const INTEGRALITY = {
  label: "Blending",
  hint: "Integrality. 1: the eye judges position, colour and size one by one. 2: it sees them as a whole",
};

function weightSliders(store: Store): Control[] {
  const uses = (): ChannelUse[] => store.record<ScatterScene>("_scene").channels;
  const pending = (): boolean => store.busy;
  const options = Object.keys(CHANNEL_NAMES).filter((option) => option !== "position");
  const sliders = options.map((option) => {
    const weight = (): number | undefined => uses().find((use) => use.option === option)?.weight;
    return slider({
      label: `${CHANNEL_NAMES[option]} weight`,
      hint: "How much this counts when rows are compared. Position counts 1",
      value: () => weight() ?? 1,
      stops: () => weightStops(weight() ?? 1),
      change: (value) => store.request({ [option]: { weight: value } }),
      visible: () => store.stored == null && weight() !== undefined,
      pending,
    });
  });
  const integrality = slider({
    ...INTEGRALITY,
    value: () => store.get<number>("integrality"),
    stops: () => (store.stored?.integrality as number[] | undefined) ?? linearStops(1, 2, 0.05),
    change: (value) => store.request({ integrality: value }),
    visible: () => store.canRequest("integrality") && uses().length > 0,
    pending,
  });
  return [...sliders, integrality];
}

export function shareBar(share: number): HTMLElement {
  const filled = html("span");
  filled.style.width = `${100 * share}%`;
  return html("span", { class: "perclust-share", "aria-hidden": true }, filled);
}

export class Weights {
  private readonly shares = html("div", { class: "perclust-legend perclust-shares" });

  private readonly showShares = whenChanged((uses: ChannelUse[]) => {
    const items = uses.map(({ option, share }) =>
      html(
        "span",
        { class: "perclust-key-item", "data-share": option },
        CHANNEL_NAMES[option],
        shareBar(share),
        `${Math.round(100 * share)}%`,
      ),
    );
    this.shares.replaceChildren(...(items.length ? [legendEntry("Share of error", ...items)] : []));
  });

  constructor(shell: Shell) {
    shell.addControls(weightSliders(shell.store), shell.more);
    shell.more.append(this.shares);
  }

  draw(uses: ChannelUse[]): void {
    this.shares.hidden = uses.length === 0;
    this.showShares(uses);
  }
}
