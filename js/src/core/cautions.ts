/** Why a picture cannot be taken as it looks, with the clicks that would mend it. */
import "./cautions.css";
import type { Caution, Remedy } from "../scenes";
import { html } from "./dom";
import type { Store } from "./store";

/** Without a store there are no buttons; nor are there for what a saved page cannot do. */
export function cautionBox({ text, remedies }: Caution, store: Store | null): HTMLElement {
  const offer = ({ label, options }: Remedy): HTMLElement[] => {
    const isPossible = ([name, value]: [string, unknown]): boolean =>
      store != null && (store.stored == null || Boolean(store.stored[name]?.includes(value)));
    if (!Object.entries(options).every(isPossible)) return [];
    const button = html("button", { type: "button" }, label);
    button.addEventListener("click", () => store?.request(options));
    button.dataset.export = "skip";
    return [button];
  };
  const box = { class: "perclust-caution", role: "note" };
  return html("div", box, html("span", {}, text), ...remedies.flatMap(offer));
}
