/** The four steps for a summary tree. */

import {
  type Choices,
  type Control,
  dropdown,
  linearStops,
  segmented,
  slider,
} from "../core/controls";
import { filling, html } from "../core/dom";
import { HINTS, TREE_DETAIL } from "../core/help";
import { brief } from "../core/text";
import type { TreeDesign } from "../scenes";
import { betaSlider, fill, note, type Steps } from "./parts";
import { setting } from "./setting";

const CRITERIA: Choices<string> = [
  ["hamming", "Hamming"],
  ["depth", "Depth"],
  ["power", "A power of depth"],
  ["entropy", "None: greatest entropy"],
];

const MEANINGS: Record<string, string> = {
  hamming: "Every hidden node costs the same.",
  depth: "A hidden node costs more the deeper it lies.",
  power: "A hidden node costs (1 + its levels) to this power.",
  own: "A hidden node costs what your function gives for its levels.",
  entropy: "The nodes get weights as even as possible. The error is measured as for Hamming.",
};

/** A bar for the distortion at each level. */
function levelBars(byLevel: () => number[]): Control {
  const element = html("div", { class: "perclust-levels" });
  const draw = filling(element, (text: string) => {
    const values = JSON.parse(text) as number[];
    const bars = values.map((value, levels) => {
      const bar = html("span", { class: "perclust-level-bar" });
      bar.style.height = `${(56 * value) / (Math.max(...values) || 1)}px`;
      return html("div", {}, html("span", {}, brief(value)), bar, html("span", {}, `${levels}`));
    });
    return [...bars, html("span", {}, "levels below the top of its summary node")];
  });
  return { element, refresh: () => draw(JSON.stringify(byLevel())) };
}

function optimizer({ settings, is_proved }: TreeDesign): string {
  const aim =
    settings.beta == null
      ? "The most even weights"
      : "The least information kept + β × visual error";
  return `${aim}, ${is_proved ? "proved best by an exact search" : "the best found within the time limit"}.`;
}

export const treeSteps: Steps = (shell, cards) => {
  const { store } = shell;
  const scene = (): TreeDesign => store.record("_scene");
  const pending = (): boolean => store.busy;
  const criterion = (): string => scene().settings.criterion as string;

  fill(shell, cards[0], [
    dropdown({
      ...setting<string>(store, "criterion"),
      label: "Distortion",
      hint: "What it costs to hide a node",
      choices: () => {
        const own = scene().own_name;
        return own == null ? CRITERIA : [...CRITERIA, ["own", `Your own: ${own}`]];
      },
    }),
    slider({
      ...setting<number>(store, "power"),
      label: "Power",
      hint: "Higher makes deeply hidden nodes cost more",
      stops: () => linearStops(0, 4, 0.25),
      visible: () => criterion() === "power",
      pending,
    }),
    note(() => MEANINGS[criterion()]),
  ]);
  shell.addControls([levelBars(() => scene().by_level)], cards[0]);
  fill(shell, cards[1], [
    slider({
      ...setting<number>(store, "n_nodes"),
      label: "Nodes",
      hint: HINTS.nodes,
      stops: () => linearStops(1, scene().max_nodes),
      pending,
    }),
    note(() => "Hard: each node is in one summary node."),
  ]);
  fill(shell, cards[2], [
    betaSlider(store, () => [1, 1000], TREE_DETAIL),
    note(() => optimizer(scene())),
  ]);
  fill(shell, cards[3], [
    segmented({
      ...setting<string>(store, "style"),
      label: "Style",
      hint: HINTS.treeStyle,
      choices: [
        ["tree", "Tree"],
        ["icicle", "Icicle"],
        ["treemap", "Treemap"],
      ],
    }),
    dropdown({
      ...setting<string>(store, "color_by"),
      label: "Colour",
      hint: HINTS.color,
      choices: () => [
        ["kind", "Single node or group"],
        ["branch", "Branch"],
      ],
    }),
  ]);
};
