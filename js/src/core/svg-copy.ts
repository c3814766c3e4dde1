/** Copies an SVG of the page, with what the style sheets say written into its attributes. */
import { attributes } from "./dom";

const INHERITED = `fill fill-opacity fill-rule stroke stroke-opacity stroke-width stroke-dasharray
  stroke-linecap stroke-linejoin paint-order font-size font-style font-weight text-anchor
  dominant-baseline shape-rendering visibility`.split(/\s+/);

/** Properties that are not inherited, with the values that need no mention. */
const OWN = {
  opacity: "1",
  "vector-effect": "none",
  "stop-color": "rgb(0, 0, 0)",
  "stop-opacity": "1",
};
const FOR_THE_PAGE = /^(class|style|tabindex|role|aria-.*)$/;

/** A computed colour as `fill` or `stroke` and its opacity, which every SVG reader takes. */
export function paintOf(
  property: string,
  color: string,
  opacity = 1,
): Record<string, string | number> {
  const numbers = /^(rgba?\(|color\(srgb )/.test(color) ? color.match(/[\d.]+(e-\d+)?/g) : null;
  if (!numbers) return { [property]: color, [`${property}-opacity`]: opacity };
  const [red, green, blue, alpha = 1] = numbers.map(Number);
  const bytes = [red, green, blue].map((v) => Math.round(color.startsWith("rgb") ? v : 255 * v));
  const hex = bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("");
  return { [property]: `#${hex}`, [`${property}-opacity`]: Number((alpha * opacity).toFixed(4)) };
}

type Look = Record<string, string | number>;

function lookOf(style: CSSStyleDeclaration): Look {
  return {
    ...Object.fromEntries(INHERITED.map((name) => [name, style.getPropertyValue(name)])),
    ...paintOf("fill", style.fill, Number(style.fillOpacity)),
    ...paintOf("stroke", style.stroke, Number(style.strokeOpacity)),
  };
}

function copyOf(element: Element, inherited: Look): SVGElement[] {
  const style = getComputedStyle(element);
  const unseen = style.display === "none" || style.opacity === "0";
  if (unseen || !(element instanceof SVGElement) || element.dataset.export === "skip") return [];
  const copy = element.cloneNode(false) as SVGElement;
  for (const name of copy.getAttributeNames()) {
    if (FOR_THE_PAGE.test(name) || INHERITED.includes(name)) copy.removeAttribute(name);
  }
  const look = lookOf(style);
  for (const [name, value] of Object.entries(look)) {
    if (value !== inherited[name]) copy.setAttribute(name, String(value));
  }
  for (const [name, usual] of Object.entries(OWN)) {
    const value = style.getPropertyValue(name);
    attributes(copy, { [name]: value === usual ? null : value });
  }
  if (element instanceof SVGSVGElement) copy.setAttribute("overflow", style.overflow);
  else if (!element.hasAttribute("transform") && style.transform.startsWith("matrix(")) {
    copy.setAttribute("transform", style.transform);
  }
  for (const child of element.childNodes) {
    if (child instanceof Element) copy.append(...copyOf(child, look));
    else if (child instanceof Text) copy.append(child.data);
  }
  return [copy];
}

export function copyOfSvg(element: SVGSVGElement): SVGElement {
  return copyOf(element, {})[0];
}
