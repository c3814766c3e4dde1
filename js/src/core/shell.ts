/** The frame of every view: title, controls, stage, legend, status line, and the drawing loop. */
import "./shell.css";
import "./footer.css";
import type { Status } from "../scenes";
import { cautionBox } from "./cautions";
import type { Control } from "./controls";
import { html, once } from "./dom";
import { downloadButtons, PICTURE_RATIO } from "./download";
import { figureHelp } from "./help";
import { type Snapshot, snapshot, unscrolled } from "./snapshot";
import { type Model, Store } from "./store";
import { watchSurroundings } from "./surroundings";
import { FONT_SIZE } from "./text";
import { applyTheme, type Theme, themeBehind } from "./theme";
import { Tooltip } from "./tooltip";

export class Shell {
  readonly root: HTMLElement;
  readonly stage = html("div", { class: "perclust-stage" });
  readonly legend = html("div", { class: "perclust-legend" });
  /** The controls that stay folded away until "More" is pressed. */
  readonly more = html("div", { class: "perclust-controls perclust-more", hidden: "" });
  readonly downloads: HTMLElement;
  readonly tooltip: Tooltip;
  readonly store: Store;
  /** Aborted when the view goes away; give it to every listener outside the view. */
  readonly signal: AbortSignal;
  /** The same object until the host's colours change. */
  theme: Theme;
  /** Pixels at the right of the stage that the plot must leave free. */
  aside = 0;
  fullWidth = 0;
  pixelRatio = 1;

  private readonly heading = html("div", { class: "perclust-title" });
  private readonly controlRow = html("div", { class: "perclust-controls" });
  private readonly unfold = html("button", { type: "button", class: "perclust-unfold" }, "More");
  readonly warnings = html("div", { class: "perclust-warnings" });
  private readonly status = html("div", { class: "perclust-status", role: "status" });
  private readonly alert = html("div", { class: "perclust-error", role: "alert" });
  private readonly working = html("div", { class: "perclust-working", hidden: "" });
  private readonly controls: Control[] = [];
  private readonly ending = new AbortController();
  private draw: () => boolean = () => false;
  private frame = 0;
  private unfolded = false;
  private moved = true;
  private statusText = "";
  private leastRatio = 0;
  private complete = false;

  constructor(model: Model, el: HTMLElement, name: string) {
    this.signal = this.ending.signal;
    this.root = html("div", {
      class: `perclust perclust-${name}`,
      "data-state": "busy",
      "data-lm-suppress-shortcuts": "true",
    });
    // JupyterLab matches its shortcuts from the focused element upwards, so the root is too late.
    this.root.addEventListener("focusin", ({ target }) => {
      if (target instanceof Element) target.setAttribute("data-lm-suppress-shortcuts", "true");
    });
    this.tooltip = new Tooltip(this.root);
    this.store = new Store(model, this.signal, () => this.redraw());
    this.downloads = downloadButtons({ store: this.store, name, picture: () => this.picture() });
    const advice = this.store.stored ? "" : " Interrupt the kernel to stop.";
    this.working.append(html("span", {}, `Working…${advice}`));
    for (const part of [this.controlRow, this.more, this.working, this.alert])
      part.dataset.export = "skip";
    const footer = html("div", { class: "perclust-footer" }, this.status, this.downloads);
    this.controlRow.append(this.unfold);
    this.unfold.addEventListener("click", () => {
      this.unfolded = !this.unfolded;
      this.redraw();
    });
    this.root.append(this.heading, this.controlRow, this.more, this.warnings, this.working);
    this.root.append(this.stage, this.legend, footer);
    this.root.append(this.alert, this.tooltip.element);
    el.classList.add("perclust-host");
    el.append(this.root);
    this.theme = themeBehind(this.root);
    applyTheme(this.root, this.theme);
    watchSurroundings(this.root, this.signal, () => {
      this.moved = true;
      this.redraw();
    });
  }

  /** How many times larger than by default all text is. */
  get textScale(): number {
    return (this.store.get<number | null>("font_size") ?? FONT_SIZE) / FONT_SIZE;
  }

  /** The room for the plot. */
  get width(): number {
    return this.fullWidth - this.aside;
  }

  /** Add controls to the row, to `more`, or elsewhere. They are refreshed before each drawing. */
  addControls(controls: Control[], parent: HTMLElement = this.controlRow): void {
    this.controls.push(...controls);
    const elements = controls.map((control) => control.element);
    if (parent === this.controlRow) this.unfold.before(...elements);
    else parent.append(...elements);
  }

  /** Start drawing. `draw` returns false while the picture is incomplete. Returns the cleanup. */
  run(draw: () => boolean): () => void {
    this.draw = draw;
    this.redraw();
    return once(() => {
      this.ending.abort();
      cancelAnimationFrame(this.frame);
      this.root.remove();
    });
  }

  /** Draw on the next frame, by when a host that applies keys one by one has applied them all. */
  redraw(): void {
    if (this.store?.busy) this.root.dataset.state = "busy";
    if (this.frame || this.signal.aborted) return;
    this.frame = requestAnimationFrame(() => {
      this.frame = 0;
      this.drawFrame();
    });
  }

  /** The numbers that matter, then any notes, which are given more emphasis. */
  setStatus({ facts, notes, warnings = [] }: Omit<Status, "warnings"> & Partial<Status>): void {
    const caption = this.store.get<boolean | string | null>("caption") ?? true;
    const text = JSON.stringify([facts, notes, warnings, caption, this.controlRow.hidden]);
    if (text === this.statusText) return;
    this.statusText = text;
    const parts = [
      ...facts.map((fact) => html("span", { title: figureHelp(fact) }, fact)),
      ...notes.map((note) =>
        html("span", { class: "perclust-note", title: figureHelp(note) }, note),
      ),
    ];
    const line = parts.flatMap((part, i) => (i ? [" · ", part] : [part]));
    this.status.replaceChildren(...(caption === true ? line : [caption || ""]));
    const store = this.controlRow.hidden ? null : this.store;
    this.warnings.replaceChildren(...warnings.map((each) => cautionBox(each, store)));
  }

  /** What the view shows, with its canvases drawn afresh if the screen is coarser than print. */
  private async picture(): Promise<Snapshot> {
    this.drawAtLeast(PICTURE_RATIO);
    try {
      // A view may take several frames to draw.
      for (let frames = 0; frames < 600 && !this.complete && !this.signal.aborted; frames++) {
        await new Promise(requestAnimationFrame);
      }
      for (const moving of this.stage.getAnimations({ subtree: true })) {
        if (moving instanceof CSSTransition) moving.finish();
      }
      return unscrolled(this.root, () => snapshot(this.root, this.theme.paper));
    } finally {
      this.drawAtLeast(0);
    }
  }

  private drawAtLeast(ratio: number): void {
    this.leastRatio = ratio;
    this.moved = true;
    if (!this.signal.aborted) this.drawFrame();
  }

  private drawFrame(): void {
    if (this.moved) this.measure();
    const { store } = this;
    this.root.style.setProperty("--perclust-px", `${this.textScale}px`);
    this.heading.textContent = store.get<string | null>("title") ?? "";
    this.controlRow.hidden = !store.get<boolean>("show_controls");
    this.downloads.hidden = this.controlRow.hidden;
    this.working.hidden = !store.busy;
    let error = store.error;
    this.complete = false;
    try {
      for (const control of this.controls) control.refresh();
      this.fold();
      this.complete = this.width > 0 && this.draw();
    } catch (failure) {
      console.error(failure);
      error = `The view could not be drawn: ${failure}`;
    }
    if (this.alert.textContent !== (error ?? "")) this.alert.textContent = error;
    this.root.dataset.state = error ? "error" : store.busy || !this.complete ? "busy" : "ready";
  }

  private fold(): void {
    this.unfold.hidden = !this.more.querySelector(":scope > :not([hidden])");
    this.unfold.ariaExpanded = String(this.unfolded);
    this.more.hidden = this.controlRow.hidden || this.unfold.hidden || !this.unfolded;
  }

  private measure(): void {
    this.moved = false;
    this.fullWidth = this.stage.clientWidth;
    this.pixelRatio = Math.max(devicePixelRatio, this.leastRatio);
    const theme = themeBehind(this.root);
    if (theme.paper !== this.theme.paper) this.theme = theme;
    applyTheme(this.root, theme);
  }
}
