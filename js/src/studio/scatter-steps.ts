/** The four steps for a scatterplot. */

import { type Choices, checkbox, segmented } from "../core/controls";
import type { ScatterDesign } from "../scenes";
import { distortionStep } from "./distortion";
import { betaSlider, fill, note, type Steps, softOrHard } from "./parts";
import { setting } from "./setting";

const STYLES: Choices<string> = [
  ["area", "Area"],
  ["ring", "Ring"],
  ["plain", "Plain"],
];

export const scatterSteps: Steps = (shell, cards) => {
  const { store } = shell;
  const scene = (): ScatterDesign => store.record("_scene");
  const isSized = (): boolean => ["size", "ellipse", "glyph"].some((o) => o in scene().channels);
  const style = { ...setting<string>(store, "centroid_style"), label: "How a centroid shows p(c)" };

  distortionStep(shell, cards[0]);
  fill(
    shell,
    cards[1],
    softOrHard(store, () => scene().max_clusters),
  );
  fill(shell, cards[2], [
    segmented({
      ...setting<string>(store, "centroid"),
      label: "Centre rule",
      hint: "The centre of least distortion, or the mean whatever the distortion",
      choices: [
        ["optimal", "Best centre"],
        ["mean", "Mean"],
      ],
    }),
    segmented({
      ...setting<string>(store, "init"),
      label: "Fit",
      hint: "Start from a good hard clustering, or from one cluster that splits as β rises",
      choices: [
        ["breathing", "Direct"],
        ["annealed", "Annealed"],
      ],
    }),
    betaSlider(store, () => scene().beta_range, "low is soft, high is hard"),
  ]);
  fill(shell, cards[3], [
    segmented({ ...style, hint: style.label, choices: STYLES, visible: () => !isSized() }),
    segmented({ ...style, hint: style.label, choices: STYLES.slice(1), visible: isSized }),
    checkbox({ ...setting<boolean>(store, "show_points"), label: "Points" }),
    note(() => (isSized() ? "A mark's size shows data, so its area cannot show p(c)." : "")),
  ]);
};
