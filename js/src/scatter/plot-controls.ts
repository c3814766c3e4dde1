/** The controls that sit on the plot itself: a scale for each axis, and the zoom's buttons. */
import "./plot-controls.css";
import { type Control, dropdown } from "../core/controls";
import { html } from "../core/dom";
import { HINTS } from "../core/help";
import type { Margins } from "../core/plot";
import type { Shell } from "../core/shell";
import type { Store } from "../core/store";
import type { ScatterMarks } from "../scenes";

const SCALES = ["linear", "log", "symlog"];
/** The pixels that a switch takes from its axis's title. */
const SWITCH_ROOM = 68;

function scaleSwitch(store: Store, axis: "x" | "y"): Control {
  const option = `${axis}_scale`;
  const kinds = (): string[] => (store.stored?.[option] as string[] | undefined) ?? SCALES;
  const control = dropdown({
    label: `Scale of the ${axis} axis`,
    hint: HINTS.scale,
    choices: () => kinds().map((kind) => [kind, kind] as const),
    value: () => store.get<string>(option),
    change: (kind) => store.request({ [option]: kind }),
    visible: () =>
      store.canRequest(option) &&
      store.record<ScatterMarks>("_marks")[`${axis}_axis`].kind === "number",
  });
  control.element.firstChild?.remove(); // its place says which axis it is
  control.element.classList.add(`perclust-${axis}-switch`);
  return control;
}

export class PlotControls {
  private readonly frame = html("div", { class: "perclust-plot-controls", "data-export": "skip" });
  private readonly switches: Control[];

  constructor(
    private readonly shell: Shell,
    buttons: Control[],
  ) {
    const corner = html("div", { class: "perclust-corner" });
    this.switches = [scaleSwitch(shell.store, "x"), scaleSwitch(shell.store, "y")];
    shell.addControls(this.switches, this.frame);
    shell.addControls(buttons, corner);
    this.frame.append(corner);
    shell.stage.append(this.frame);
  }

  /** Lay the controls over the plot. Returns the room that the axes' titles must leave them. */
  place(view: { width: number; height: number }, { left, top }: Margins): number {
    this.frame.hidden = !this.shell.store.get<boolean>("show_controls");
    const box = { left, top, width: view.width, height: view.height };
    for (const [side, size] of Object.entries(box)) this.frame.style.setProperty(side, `${size}px`);
    const shown = !this.frame.hidden && this.switches.some(({ element }) => !element.hidden);
    return shown ? SWITCH_ROOM * this.shell.textScale : 0;
  }
}
