/** Copies what a view shows into one SVG that needs no style sheet and no script. */
import { attributes, svg } from "./dom";
import { copyOfSvg, paintOf } from "./svg-copy";

const MARGIN = 10;
const SKIPPED = "input, select, .perclust-control, .perclust-tooltip, [data-export='skip']";

export interface Snapshot {
  text: string;
  width: number;
  height: number;
}

function placeOf({ x, y, width, height }: DOMRect): Record<string, number> {
  const round = (value: number): number => Math.round(value * 100) / 100;
  return { x: round(x), y: round(y), width: round(width), height: round(height) };
}

function pixelsOf(source: HTMLCanvasElement | HTMLImageElement): string {
  if (source instanceof HTMLCanvasElement) return source.toDataURL();
  const canvas = document.createElement("canvas");
  [canvas.width, canvas.height] = [source.naturalWidth, source.naturalHeight];
  canvas.getContext("2d")?.drawImage(source, 0, 0);
  return canvas.toDataURL();
}

/** A text node's lines, as the browser has wrapped them. */
function linesOf(node: Text): { text: string; box: DOMRect }[] {
  const lines: { text: string; box: DOMRect }[] = [];
  const range = document.createRange();
  let at = 0;
  for (const letter of node.data) {
    range.setStart(node, at);
    at += letter.length;
    range.setEnd(node, at);
    const box = range.getBoundingClientRect();
    const line = lines.at(-1);
    if (line && (box.width === 0 || Math.abs(box.top - line.box.top) < box.height / 2)) {
      line.text += letter;
      line.box.width = Math.max(line.box.width, box.right - line.box.left);
    } else if (letter.trim()) lines.push({ text: letter, box });
  }
  return lines;
}

/** Draws HTML as SVG, in the window's coordinates. */
class Copier {
  /** How far to the right anything has been drawn. */
  right = 0;
  private gradients = 0;

  copy(element: Element): SVGElement[] {
    const style = getComputedStyle(element);
    const unseen =
      style.display === "none" || style.visibility === "hidden" || +style.opacity === 0;
    if (unseen || element.matches(SKIPPED)) return [];
    const box = element.getBoundingClientRect();
    if (element instanceof SVGSVGElement) {
      return [attributes(copyOfSvg(element), this.claim(box))];
    }
    const reached = Math.max(this.right, box.right);
    const parts = [...this.background(style, box), ...this.content(element, style, box)];
    if (parts.length === 0) return [];
    if (style.overflow !== "visible") this.right = Math.min(this.right, reached);
    const place = placeOf(box);
    const frame = { ...place, viewBox: Object.values(place).join(" ") };
    const clipped = style.overflow === "visible" ? parts : [svg("svg", frame, ...parts)];
    return +style.opacity < 1 ? [svg("g", { opacity: style.opacity }, ...clipped)] : clipped;
  }

  private content(element: Element, style: CSSStyleDeclaration, box: DOMRect): SVGElement[] {
    if (element instanceof HTMLCanvasElement || element instanceof HTMLImageElement) {
      if (!(element.width && element.height && box.width)) return [];
      const image = svg("image", { ...this.claim(box), preserveAspectRatio: "none" });
      // Older drawing programs know only this form of the attribute.
      image.setAttributeNS("http://www.w3.org/1999/xlink", "xlink:href", pixelsOf(element));
      return [image];
    }
    return [...element.childNodes].flatMap((child) => {
      if (child instanceof Element) return this.copy(child);
      return child instanceof Text ? this.words(child, style) : [];
    });
  }

  private words(node: Text, style: CSSStyleDeclaration): SVGElement[] {
    return linesOf(node).map(({ text, box }) => {
      const { x, y, height } = this.claim(box);
      const font = { "font-size": style.fontSize, "font-weight": style.fontWeight };
      const place = { x, y: Math.round(y + 0.8 * height) };
      return svg("text", { ...place, ...font, ...paintOf("fill", style.color) }, text);
    });
  }

  private background(style: CSSStyleDeclaration, box: DOMRect): SVGElement[] {
    const radius = Number.parseFloat(style.borderRadius) || 0;
    const rx = style.borderRadius.endsWith("%") ? (radius * box.width) / 100 : radius;
    const rect = (paint: object): SVGElement => svg("rect", { ...this.claim(box), rx, ...paint });
    const parts: SVGElement[] = [];
    const fill = paintOf("fill", style.backgroundColor);
    if (fill["fill-opacity"] !== 0) parts.push(rect(fill));
    if (style.backgroundImage.startsWith("linear-gradient(to right")) {
      const id = `perclust-ramp-${this.gradients++}`;
      parts.push(gradient(id, style.backgroundImage), rect({ fill: `url(#${id})` }));
    }
    const sides = ["top", "right", "bottom", "left"];
    const widths = sides.map((side) => style.getPropertyValue(`border-${side}-width`));
    const stroke = paintOf("stroke", style.borderTopColor);
    if (widths.every((width) => Number.parseFloat(width) > 0) && stroke["stroke-opacity"] !== 0) {
      parts.push(rect({ fill: "none", "stroke-width": widths[0], ...stroke }));
    }
    return parts;
  }

  private claim(box: DOMRect): Record<string, number> {
    this.right = Math.max(this.right, box.right);
    return placeOf(box);
  }
}

/** Evenly spaced stops. SVG would fade a transparent one through black, so it borrows a colour. */
function gradient(id: string, image: string): SVGElement {
  const colors = image.slice("linear-gradient(".length).match(/[a-z]+\([^()]*\)/g) ?? [];
  const paints = colors.map((color) => paintOf("fill", color));
  const solid = paints.find((paint) => paint["fill-opacity"] !== 0);
  const stops = paints.map((paint, i) =>
    svg("stop", {
      offset: i / Math.max(paints.length - 1, 1),
      "stop-color": (paint["fill-opacity"] === 0 ? solid : paint)?.fill,
      "stop-opacity": paint["fill-opacity"],
    }),
  );
  return svg("linearGradient", { id }, ...stops);
}

/** The root's children, one under another, closed up over those that are left out. */
export function snapshot(root: HTMLElement, paper: string): Snapshot {
  const copier = new Copier();
  const frame = root.getBoundingClientRect();
  const sections: SVGElement[] = [];
  let bottom = MARGIN;
  for (const child of root.children) {
    const parts = copier.copy(child);
    if (parts.length === 0) continue;
    const box = child.getBoundingClientRect();
    const transform = `translate(${MARGIN - frame.left},${bottom - box.top})`;
    sections.push(svg("g", { transform }, ...parts));
    bottom += Math.ceil(box.height) + 3;
  }
  const width = Math.ceil(copier.right - frame.left) + 2 * MARGIN;
  const height = bottom + MARGIN;
  const font = { "font-family": getComputedStyle(root).fontFamily };
  const picture = svg(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, ...font },
    svg("rect", { width, height, ...paintOf("fill", paper) }),
    ...sections,
  );
  // A label may hold characters that XML cannot.
  const unwritable = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;
  const text = new XMLSerializer().serializeToString(picture).replace(unwritable, " ");
  return { text, width, height };
}

/** While `read` runs, the root has `data-exporting`: a view that scrolls can then show its whole. */
export function unscrolled<T>(root: HTMLElement, read: () => T): T {
  const scrolled = [...root.querySelectorAll("div")]
    .map((element) => ({ element, left: element.scrollLeft, top: element.scrollTop }))
    .filter(({ left, top }) => left || top);
  root.dataset.exporting = "";
  try {
    return read();
  } finally {
    delete root.dataset.exporting;
    for (const { element, left, top } of scrolled) element.scrollTo(left, top);
  }
}
