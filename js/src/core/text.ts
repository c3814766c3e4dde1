/** Numbers and labels as the reader sees them. */
import { format } from "d3-format";

export const FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Liberation Sans", sans-serif';

/** Of tick labels and legends, in pixels, unless the view has a `font_size`. */
export const FONT_SIZE = 11;

export const whole = format(",d");

export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Three significant digits, in exponent form only at the extremes. */
export function brief(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e7)) return format(".2~e")(value);
  return format(size >= 1000 ? ",d" : ".3~r")(value);
}

export function percent(share: number): string {
  return share > 0 && share < 1e-5 ? "<0.001%" : format(share < 0.1 ? ".2~p" : ".3~p")(share);
}

/** A function that gives the width in pixels of text in the views' font. */
export function textWidth(size = FONT_SIZE, weight = 400): (text: string) => number {
  const context = document.createElement("canvas").getContext("2d");
  if (!context) return (text) => text.length * size * 0.6;
  context.font = `${weight} ${size}px ${FONT}`;
  return (text) => context.measureText(text).width;
}

/** The text, cut with an ellipsis if it is wider than `room`. */
export function shortened(text: string, room: number, width: (text: string) => number): string {
  if (width(text) <= room) return text;
  const letters = [...text].slice(0, 400);
  while (letters.length > 1 && width(`${letters.join("")}…`) > room) letters.pop();
  return `${letters.join("").trimEnd()}…`;
}
