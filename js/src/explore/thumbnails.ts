/** A small picture of a pair of columns, as a button. */
import { html } from "../core/dom";
import { paint } from "../core/plot";
import type { Rgb } from "../core/theme";
import type { MenuColumn, Thumbnail } from "../scenes";

export function thumbnailButton(
  { x, y, width, pixels }: Thumbnail,
  columns: MenuColumn[],
  ink: Rgb,
  press: () => void,
): HTMLElement {
  const [across, up] = [x, y].map((at) => columns.find((c) => c.position === at)?.title ?? "");
  const image = new Uint8ClampedArray(4 * pixels.length);
  pixels.forEach((opacity, i) => {
    image.set([...ink, opacity], 4 * i);
  });
  const canvas = html("canvas", { "aria-hidden": true });
  paint(canvas, { width, height: pixels.length / width }, image);
  const label = `${up} against ${across}`;
  const names = html("span", {}, html("span", {}, up), html("span", {}, across));
  const button = html("button", { type: "button", title: label, "aria-label": label });
  button.append(canvas, names);
  button.addEventListener("click", press);
  return button;
}
