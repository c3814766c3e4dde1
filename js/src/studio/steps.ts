/** The four steps of a design, and what can be done with it. */

import { copyText } from "../core/clipboard";
import { button, type Control } from "../core/controls";
import { filling, html } from "../core/dom";
import { ask } from "../core/relay";
import type { Shell } from "../core/shell";
import type { Design } from "../scenes";
import { parallelSteps } from "./parallel-steps";
import { note, type Steps } from "./parts";
import { scatterSteps } from "./scatter-steps";
import { treeSteps } from "./tree-steps";

const STEPS: Record<string, Steps> = {
  scatter: scatterSteps,
  parallel: parallelSteps,
  tree: treeSteps,
};

function step(number: number, title: string): HTMLElement {
  const badge = html("span", { class: "perclust-step-number" }, String(number));
  const heading = html("div", { class: "perclust-step-title" }, badge, title);
  return html("div", { class: "perclust-step", role: "group", "aria-label": title }, heading);
}

function codeBox(shell: Shell, scene: () => Design): { copy: Control; box: Control } {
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
  return {
    copy: button({ label: "Copy as Python", hint: "Copy the code that draws this design", press }),
    box: { element, refresh },
  };
}

/** For each pinned design, a button that goes back to it and one that removes it. */
function pinList(shell: Shell, scene: () => Design, afterPress: () => void): Control {
  const element = html("span", { class: "perclust-pins" });
  const draw = filling(element, (names: string) =>
    (JSON.parse(names) as string[]).map((name) => {
      const action = (key: string, text: string, label: string): HTMLElement => {
        const press = html("button", { type: "button", title: label, "aria-label": label }, text);
        press.addEventListener("click", () => {
          ask(shell.store, { [key]: name });
          if (key === "unpin") afterPress();
        });
        return press;
      };
      const buttons = [
        action("restore", name, `Go back to ${name}`),
        action("unpin", "×", `Unpin ${name}`),
      ];
      return html("span", { class: "perclust-segmented" }, ...buttons);
    }),
  );
  return { element, refresh: () => draw(JSON.stringify(scene().pins)) };
}

export function drawSteps(shell: Shell): () => boolean {
  const { store } = shell;
  const scene = (): Design => store.record("_scene");
  const steps = [
    "What looks different (distortion)",
    "Soft or hard",
    "How to fit",
    "How to draw",
  ].map((title, i) => step(i + 1, title));
  STEPS[store.get<string>("_kind")](shell, steps);

  const { copy, box } = codeBox(shell, scene);
  const pin = button({
    label: "Pin this design",
    hint: "Keep it beside the live view, to compare the next ones with",
    enabled: () => !scene().is_full,
    press: () => ask(store, { pin: true }),
  });
  const full = note(() => (scene().is_full ? "Four are pinned. Remove one to pin another." : ""));
  const pins = pinList(shell, scene, () => copy.element.focus({ preventScroll: true }));
  const actions = html("div", { class: "perclust-controls perclust-actions" });
  shell.addControls([pin, pins, copy, full], actions);
  const others = html("div", { class: "perclust-later-steps" }, ...steps.slice(1));
  shell.stage.append(html("div", { class: "perclust-steps" }, steps[0], others), actions);
  shell.addControls([box], shell.stage);
  return () => true;
}
