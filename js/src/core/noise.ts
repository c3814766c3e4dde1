/** "Compare with noise": the same view of the shuffled table, beside the data. */
import "./noise.css";
import { type Control, checkbox } from "./controls";
import { html, once } from "./dom";
import type { Changes, Model, Store } from "./store";
import type { Render } from "./widget";

type Listener = (message?: unknown) => void;

/** What the noise has of its own. All else is the data's, so the two are drawn alike. */
const OWN: Changes = {
  selected: [],
  brushes: [],
  region: null,
  search: "",
  classes: {},
  names: {},
  show_controls: false,
  show_panel: false,
  _names: null,
  _panel: null,
  _passing: null,
  _filters: null,
  _pinned_text: null,
  _is_linked: false,
  _stored: {},
  _linked: null,
  _tally: null,
  _reply: null,
  _stop: null,
};
const SENT = ["title", "_marks", "_scene"];

/** The model that the second drawing sees. Nothing that is done to it reaches Python. */
class NoiseModel implements Model {
  private readonly own = new Map(Object.entries(OWN));
  private readonly listeners = new Map<string, Set<Listener>>();

  constructor(
    private readonly data: Model,
    noise: Changes,
  ) {
    this.show(noise);
  }

  show(noise: Changes): void {
    for (const key of SENT) this.own.set(key, noise[key]);
    this.set("selected", []);
  }

  get(key: string): unknown {
    return this.own.has(key) ? this.own.get(key) : this.data.get(key);
  }

  set(key: string, value: unknown): void {
    if (this.own.has(key)) this.own.set(key, value);
    // A request would wait for ever, so it is answered at once.
    if (key === "_request") queueMicrotask(() => this.set("_reply", { token: value, error: null }));
    for (const listener of this.listeners.get(`change:${key}`) ?? []) listener();
  }

  on(event: string, listener: Listener): void {
    if (this.isShared(event)) this.data.on(event, listener);
    else this.listeners.set(event, (this.listeners.get(event) ?? new Set()).add(listener));
  }

  off(event: string, listener: Listener): void {
    if (this.isShared(event)) this.data.off(event, listener);
    else this.listeners.get(event)?.delete(listener);
  }

  save_changes(): void {}

  send(): void {}

  private isShared(event: string): boolean {
    return event.startsWith("change:") && !this.own.has(event.slice("change:".length));
  }
}

/** A view that draws itself a second time while Python sends `_noise`. */
export function withNoise(render: Render): Render {
  return ({ model, el }) => {
    const [data, beside] = [html("div"), html("div", { class: "perclust-noise", hidden: "" })];
    const pair = html("div", { class: "perclust-pair" }, data, beside);
    el.classList.add("perclust-host");
    el.append(pair);
    let noise: { model: NoiseModel; close: () => void } | null = null;

    // The two plots start at one height, whatever controls and warnings are above each.
    const level = new ResizeObserver(() => requestAnimationFrame(() => align(data, beside)));
    const follow = (): void => {
      const sent = model.get("_noise") as Changes | null | undefined;
      beside.hidden = !sent;
      if (sent && noise) noise.model.show(sent);
      else if (sent) {
        const second = new NoiseModel(model, sent);
        noise = { model: second, close: render({ model: second, el: beside }) };
        for (const host of [data, beside]) level.observe(host.firstElementChild ?? host);
      } else {
        noise?.close();
        noise = null;
        level.disconnect();
      }
    };
    const closeData = render({ model, el: data });
    model.on("change:_noise", follow);
    follow();
    return once(() => {
      model.off("change:_noise", follow);
      level.disconnect();
      noise?.close();
      closeData();
      pair.remove();
    });
  };
}

function align(data: HTMLElement, beside: HTMLElement): void {
  const drop = (host: HTMLElement): number =>
    host.querySelector<HTMLElement>(".perclust-stage")?.offsetTop ?? 0;
  const sideBySide = data.offsetTop === beside.offsetTop;
  beside.style.paddingTop = `${sideBySide ? Math.max(drop(data) - drop(beside), 0) : 0}px`;
}

export function noiseControl(store: Store): Control {
  return checkbox({
    label: "Compare with noise",
    hint: "Shuffle each column on its own. A pattern that is still there comes from the method, not from the data",
    value: () => store.get<boolean>("show_noise"),
    change: (show_noise) => store.request({ show_noise }),
    visible: () => store.canRequest("show_noise"),
  });
}
