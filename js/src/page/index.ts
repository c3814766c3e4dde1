/** Starts the view of a saved page. */
import "./page.css";
import { html } from "../core/dom";
import { openBlob } from "./blobs";
import { type Saved, StoredModel } from "./model";

async function start(el: HTMLElement): Promise<void> {
  const contents = JSON.parse(document.getElementById("perclust-contents")?.textContent ?? "");
  const saved = await openBlob<Saved & { script: string }>(contents.start);
  const model = new StoredModel(saved, openBlob);
  const address = URL.createObjectURL(new Blob([saved.script], { type: "text/javascript" }));
  const [view] = await Promise.all([import(address), model.start()]);
  view.default.render({ model, el });
}

const el = html("div");
document.querySelector("main")?.append(el);
start(el).catch((failure) => {
  console.error(failure);
  const why = `This page is damaged, or needs a browser from 2023 or later (${failure}).`;
  el.replaceChildren(
    html("div", { class: "perclust", "data-state": "error" }, html("p", { role: "alert" }, why)),
  );
});
