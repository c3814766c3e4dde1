/** The four steps for a scatterplot. */

import { type Choices, checkbox, segmented } from "../core/controls";
import { HINTS } from "../core/help";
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
  const style = {
    ...setting<string>(store, "centroid_style"),
    label: "How a cluster's mark shows its share of rows",
  };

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
      hint: "Put a cluster's mark where the visual error is least, or at the mean of its rows",
      choices: [
        ["optimal", "Best centre"],
        ["mean", "Mean"],
      ],
    }),
    segmented({
      ...setting<string>(store, "init"),
      label: "Fit",
      hint: "Start from a good hard clustering, or from one cluster that splits as Detail rises",
      choices: [
        ["breathing", "Direct"],
        ["annealed", "Annealed"],
      ],
    }),
    betaSlider(store, () => scene().beta_range),
  ]);
  fill(shell, cards[3], [
    segmented({
      ...style,
      hint: style.label,
      choices: STYLES,
      allows: (value) => value !== "area" || !isSized(),
    }),
    checkbox({ ...setting<boolean>(store, "show_points"), label: "Points", hint: HINTS.points }),
    note(() =>
      isSized() ? "A mark's size shows data, so its area cannot show the share of rows." : "",
    ),
  ]);
};
