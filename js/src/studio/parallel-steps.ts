/** The four steps for parallel coordinates. */

import { checkbox, dropdown, segmented, slider } from "../core/controls";
import { html } from "../core/dom";
import { HINTS } from "../core/help";
import { ask, unanswered } from "../core/relay";
import type { Shell } from "../core/shell";
import { bandName, QUANTILES } from "../parallel/quantiles";
import { weightStops } from "../scatter/weights";
import type { AxisChoice, ParallelDesign } from "../scenes";
import { betaSlider, fill, note, SCALES, type Steps, shareOf, softOrHard } from "./parts";
import { setting } from "./setting";

const USUAL_CLUSTERS = 20;

function axisRow(shell: Shell, { position, title }: AxisChoice): HTMLElement {
  const { store } = shell;
  const axis = (): AxisChoice =>
    store.record<ParallelDesign>("_scene").axes.find((a) => a.position === position) as AxisChoice;
  const isShown = (): boolean => axis().share != null;
  const part = <T>(name: string, value: () => T) => ({
    value: (): T => (unanswered(store)[`${name}_${position}`] as T | undefined) ?? value(),
    change: (to: T): void => ask(store, { [`${name}_${position}`]: to }),
  });
  const element = html("div", { class: "perclust-channel perclust-axis-row" });
  const parts = html("div", { class: "perclust-channel-parts" });
  shell.addControls(
    [checkbox({ ...part("shown", isShown), label: title, hint: "Draw this column as an axis" })],
    element,
  );
  shell.addControls(
    [
      slider({
        ...part("weight", () => axis().weight),
        label: `${title} weight`,
        hint: "How much this axis counts",
        stops: () => weightStops(axis().weight),
        format: (weight) => `× ${weight}`,
        visible: isShown,
        pending: () => store.busy,
      }),
      shareOf(() => axis().share),
      dropdown({
        ...part("scale", () => axis().scale),
        label: `${title} scale`,
        hint: HINTS.scale,
        choices: () => SCALES,
        visible: () => isShown() && axis().is_number,
      }),
    ],
    parts,
  );
  element.append(parts);
  return element;
}

function optimizer({ settings }: ParallelDesign): string {
  const [name, center] =
    settings.distortion === "manhattan" ? ["k-medians", "median"] : ["k-means", "mean"];
  return `The best centre is the ${center} of each axis (${settings.hard ? name : "Blahut–Arimoto"}).`;
}

export const parallelSteps: Steps = (shell, cards) => {
  const { store } = shell;
  const scene = (): ParallelDesign => store.record("_scene");
  const quantiles = setting<number[]>(store, "quantiles");

  fill(shell, cards[0], [
    segmented({
      ...setting<string>(store, "distortion"),
      label: "Distance",
      hint: HINTS.distance,
      choices: [
        ["manhattan", "Manhattan"],
        ["sqeuclidean", "Squared"],
      ],
    }),
    note(() => "between two lines, summed over these axes:"),
  ]);
  const axes = html("div", { class: "perclust-axis-rows" });
  const listed = new Set<number>();
  // Python may add an axis that was not on offer.
  const refresh = (): void => {
    const added = scene().axes.filter(({ position }) => !listed.has(position));
    for (const { position } of added) listed.add(position);
    axes.append(...added.map((axis) => axisRow(shell, axis)));
  };
  shell.addControls([{ element: axes, refresh }], cards[0]);
  const most = (): number => Math.max(USUAL_CLUSTERS, scene().settings.n_clusters as number);
  fill(shell, cards[1], softOrHard(store, most));
  fill(shell, cards[2], [note(() => optimizer(scene())), betaSlider(store, () => [1, 1000])]);
  fill(shell, cards[3], [
    segmented({
      ...setting<string>(store, "mode"),
      label: "Mode",
      hint: HINTS.mode,
      choices: [
        ["lines", "Lines"],
        ["bands", "Bands"],
        ["bundles", "Bundles"],
      ],
    }),
    dropdown<string>({
      label: "Band",
      hint: HINTS.band,
      value: () => JSON.stringify(quantiles.value()),
      change: (pair) => quantiles.change(JSON.parse(pair)),
      choices: () => {
        const pairs = new Set([...QUANTILES, quantiles.value()].map((p) => JSON.stringify(p)));
        return [...pairs].map((pair) => [pair, bandName(JSON.parse(pair))]);
      },
      visible: () => scene().settings.mode === "bands",
    }),
    checkbox({
      ...setting<boolean>(store, "auto_order"),
      label: "Auto order",
      hint: "Put related axes side by side, and flip them so that fewer lines cross",
    }),
  ]);
};
