/** The buttons that save what a view shows. */
import { html } from "./dom";
import type { Snapshot } from "./snapshot";
import type { Store } from "./store";

/** Device pixels to a CSS pixel in a downloaded picture. */
export const PICTURE_RATIO = 2;

export interface Downloadable {
  store: Store;
  /** Names the file if the view has no title. */
  name: string;
  picture(): Promise<Snapshot>;
}

/** A file name from a title, which may hold anything. */
export function fileName(title: string, suffix: string): string {
  const words = title.match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["view"];
  return `${[...words.join("-")].slice(0, 60).join("")}.${suffix}`;
}

async function pngOf({ text, width, height }: Snapshot): Promise<Blob> {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`;
  await image.decode();
  const canvas = html("canvas", { width: width * PICTURE_RATIO, height: height * PICTURE_RATIO });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const blob = await new Promise<Blob | null>((done) => canvas.toBlob(done));
  if (!blob) throw new Error("the picture is too large for a PNG file");
  return blob;
}

function offer(blob: Blob, name: string, within: HTMLElement): void {
  const address = URL.createObjectURL(blob);
  const link = html("a", { href: address, download: name, hidden: "" });
  // VS Code saves a file only for a link that is in the document.
  within.append(link);
  link.click();
  link.remove();
  setTimeout(URL.revokeObjectURL, 60_000, address);
}

export function downloadButtons(view: Downloadable): HTMLElement {
  const { store } = view;
  const group = html("div", { class: "perclust-download", "data-export": "skip" }, "Download");
  const add = (kind: string, hint: string, make: () => Promise<Blob>): void => {
    const label = { "aria-label": `Download ${kind}`, title: hint };
    const button = html("button", { type: "button", ...label }, kind);
    button.addEventListener("click", async () => {
      if (group.ariaBusy === "true") return;
      group.ariaBusy = "true";
      try {
        const name = fileName(store.get<string | null>("title") || view.name, kind.toLowerCase());
        offer(await make(), name, group);
      } catch (failure) {
        store.fail(`No file was made. ${failure instanceof Error ? failure.message : failure}`);
      }
      group.ariaBusy = null;
    });
    group.append(button);
  };
  add("PNG", "This picture, as you see it", async () => pngOf(await view.picture()));
  add("SVG", "This picture, with its axes, text and clusters as vectors", async () => {
    return new Blob([(await view.picture()).text], { type: "image/svg+xml" });
  });
  if (store.stored == null) {
    add("HTML", "An interactive page that needs no Python; it contains the data", async () => {
      return new Blob([await store.page()], { type: "text/html" });
    });
  }
  return group;
}
