/** What a bundle hands to anywidget. */
import type { Model } from "./store";

export type Render = (context: { model: Model; el: HTMLElement }) => () => void;

/** The parts of ipywidgets' own model that it takes to hear Python. */
interface JupyterModel {
  comm?: { on_msg(listener: (message: unknown) => void): void; send(data: unknown): void };
  _handle_comm_msg?(message: unknown): Promise<void>;
}

type HostedModel = Model & { widget_manager?: { get_model(id: unknown): Promise<JupyterModel> } };

/**
 * anywidget gives a bundle two seconds to load. If the page was busy for longer, the view is still
 * drawn, but every later message from Python is dropped. Then listen as ipywidgets itself would.
 */
async function keepHearing(model: HostedModel): Promise<void> {
  const own = await model.widget_manager?.get_model(model.get("_comm_id"));
  if (!own?.comm || !own._handle_comm_msg) return;
  const nothing = { content: { data: { method: "nothing" } } };
  const hears = await own._handle_comm_msg(nothing).then(
    () => true,
    () => false,
  );
  if (hears) return;
  const plain: Required<JupyterModel> = Object.getPrototypeOf(Object.getPrototypeOf(own));
  own.comm.on_msg((message) => plain._handle_comm_msg.call(own, message));
  own.comm.send({ method: "request_state" }); // whatever was missed meanwhile
}

/** In JupyterLite, None arrives as a missing key or as a marker (see sync.py). Both are null. */
function withNulls(model: Model): Model {
  return {
    get(key) {
      const value = model.get(key) ?? null;
      return value && typeof value === "object" && "$none" in value ? null : value;
    },
    set: (key, value) => model.set(key, value),
    save_changes: () => model.save_changes(),
    on: (event, listener) => model.on(event, listener),
    off: (event, listener) => model.off(event, listener),
    send: (content) => model.send(content),
  };
}

/** Whether the model comes from widget state that is written into the page, with no Python. */
function isEmbedded(model: Model): boolean {
  const states = 'script[type="application/vnd.jupyter.widget-state+json"]';
  const id = model.get("_comm_id");
  if (typeof id !== "string" || !id) return false;
  return [...document.querySelectorAll(states)].some((state) => state.textContent.includes(id));
}

/** As in a saved page with no other fits stored, the controls that need Python are then hidden. */
function withoutPython(model: Model): Model {
  const fixed: Record<string, unknown> = { _stored: {}, _filters: null };
  return { ...model, get: (key) => (key in fixed ? fixed[key] : model.get(key)) };
}

export function widget(render: Render): {
  initialize(context: { model: Model }): void;
  render: Render;
} {
  return {
    // Other hosts have no such model, nor the fault. It must not be awaited: it waits for this.
    initialize: ({ model }) => void keepHearing(model).catch(() => {}),
    render({ model: hosted, el }) {
      const model = withNulls(hosted);
      return render({ model: isEmbedded(model) ? withoutPython(model) : model, el });
    },
  };
}
