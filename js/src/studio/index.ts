import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import { widget } from "../core/widget";
import "./studio.css";
import { drawReport } from "./report";
import { drawSteps } from "./steps";

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "studio");
  const part = shell.store.get<string>("_part");
  shell.root.dataset.part = part;
  // Every step needs Python.
  if (part === "steps" && shell.store.stored) el.style.display = "none";
  return shell.run(part === "steps" ? drawSteps(shell) : drawReport(shell));
}

export default widget(render);
