/** Starts the view of a saved page. */
import "./page.css";
import { html } from "../core/dom";
import type { Render } from "../core/widget";
import { decode } from "../core/wire";
import { openBlob } from "./blobs";
import { linkViews, type SavedLink } from "./link";
import { type Saved, StoredModel } from "./model";

async function opened(blob: number): Promise<{ model: StoredModel; render: Render }> {
  const saved = await openBlob<Saved & { script: string }>(blob);
  const model = new StoredModel(saved, openBlob);
  const address = URL.createObjectURL(new Blob([saved.script], { type: "text/javascript" }));
  const [view] = await Promise.all([import(address), model.start()]);
  return { model, render: view.default.render };
}

async function start(el: HTMLElement): Promise<void> {
  const contents = JSON.parse(document.getElementById("perclust-contents")?.textContent ?? "");
  const first = await opened(contents.start);
  if (contents.link == null) return void first.render({ model: first.model, el });
  const second = await opened(contents.second);
  const link = decode(await openBlob(contents.link)) as SavedLink;
  linkViews(first.model, second.model, link);
  el.classList.add("perclust-linked-views");
  if (link.title) el.append(html("h2", {}, link.title));
  el.append(html("p", {}, link.reasons.join(" ")));
  for (const { model, render } of [first, second])
    render({ model, el: el.appendChild(html("div")) });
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
