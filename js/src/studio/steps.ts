/** The four steps of a design, and what can be done with it. */

import { copyText } from "../core/clipboard";
import {
  button,
  type Control,
  checkbox,
  linearStops,
  logStops,
  segmented,
  slider,
} from "../core/controls";
import { html } from "../core/dom";
import type { Shell } from "../core/shell";
import type { DesignScene } from "../scenes";
import { ask } from "./changes";
import { distortionStep } from "./distortion";
import { setting } from "./setting";

function step(number: number, title: string): HTMLElement {
  const badge = html("span", { class: "perclust-step-number" }, String(number));
  const heading = html("div", { class: "perclust-step-title" }, badge, title);
  return html("div", { class: "perclust-step", role: "group", "aria-label": title }, heading);
}

function codeBox(shell: Shell, scene: () => DesignScene): { copy: Control; box: Control } {
  const text = html("pre", { tabindex: 0 });
  const note = html("span", { role: "status" });
  const element = html("div", { class: "perclust-code" }, note, text);
  let copied: string | null = null;
  let outcome = "";
  const press = async (): Promise<void> => {
    const { code, code_problem } = scene();
    if (code == null) return shell.store.fail(code_problem ?? "");
    outcome = await copyText(code);
    copied = code;
    shell.redraw();
  };
  const refresh = (): void => {
    element.hidden = copied == null || copied !== scene().code;
    if (text.textContent !== copied) text.textContent = copied;
    if (note.textContent !== outcome) note.textContent = outcome;
  };
  return { copy: button({ label: "Copy as Python", press }), box: { element, refresh } };
}

export function drawSteps(shell: Shell): () => boolean {
  const { store } = shell;
  const scene = (): DesignScene => store.record("_scene");
  const pending = (): boolean => store.busy;
  const steps = ["Distortion", "Soft or hard", "Optimiser", "Centroids"].map((title, i) =>
    step(i + 1, title),
  );
  const fill = (card: HTMLElement, controls: Control[]): void =>
    shell.addControls(controls, card.appendChild(html("div", { class: "perclust-controls" })));
  const beta = (): number => (scene().settings.beta as number | null) ?? 100;

  distortionStep(shell, steps[0]);
  fill(steps[1], [
    segmented({
      ...setting<boolean>(store, "hard"),
      label: "Memberships",
      choices: [
        [false, "Soft"],
        [true, "Hard"],
      ],
    }),
    slider({
      ...setting<number>(store, "n_clusters"),
      label: "Clusters",
      stops: () => linearStops(1, scene().max_clusters),
      pending,
    }),
  ]);
  fill(steps[2], [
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
    slider({
      ...setting<number>(store, "beta"),
      label: "β",
      hint: "The price of distortion: low is soft, high is hard",
      value: beta,
      stops: () => {
        const [low, high] = scene().beta_range;
        return logStops(Math.min(low, beta()), Math.max(high, beta()));
      },
      enabled: () => !scene().settings.hard,
      pending,
    }),
  ]);
  fill(steps[3], [
    segmented({
      ...setting<string>(store, "centroid_style"),
      label: "How a centroid shows p(c)",
      hint: "How a centroid shows p(c). Where size carries data, area is that of a ring.",
      choices: [
        ["area", "Area"],
        ["ring", "Ring"],
        ["plain", "Plain"],
      ],
    }),
    checkbox({ ...setting<boolean>(store, "show_points"), label: "Points" }),
  ]);

  const { copy, box } = codeBox(shell, scene);
  const actions = html("div", { class: "perclust-controls perclust-actions" });
  shell.addControls(
    [
      button({
        label: "Pin this design",
        hint: "Keep it beside the live view, to compare the next one with",
        press: () => ask(store, { pin: true }),
      }),
      button({
        label: "Unpin",
        enabled: () => scene().pinned,
        press: () => ask(store, { pin: false }),
      }),
      copy,
    ],
    actions,
  );
  const others = html("div", { class: "perclust-later-steps" }, ...steps.slice(1));
  shell.stage.append(html("div", { class: "perclust-steps" }, steps[0], others), actions);
  shell.addControls([box], shell.stage);
  return () => true;
}
