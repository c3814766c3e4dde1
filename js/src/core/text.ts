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

/** A name such as "2 ≤ mass ≤ 4", "mass ≥ 2" or "mass is missing". */
const CONDITION = /^(.+? ≤ (?=.+ ≤ ))?(.+)( [≤≥=] .+| is (?:not )?missing)$/;
/** One such as "plan yes". With a comma it is a list of words, whose first tell most. */
const SHORT_VALUE = /^()([^,]+)( \S{1,7})$/;
/** So many letters stay at each end of a column's name, at the least and at the most. */
const MIN_END = 3;
const MAX_END = 200;

/**
 * A cluster's name, with the middle of its column's name cut out if it is wider than `room`.
 *
 * The condition or the value stays whole, even where the result is then still too wide.
 */
export function shortenedName(text: string, room: number, width: (text: string) => number): string {
  if (width(text) <= room) return text;
  const parts = CONDITION.exec(text) ?? SHORT_VALUE.exec(text);
  if (!parts) return shortened(text, room, width);
  const [, before = "", column, after] = parts;
  const letters = [...column];
  let cut = text;
  const most = Math.min(Math.floor(letters.length / 2) - 1, MAX_END);
  for (let count = most; count >= MIN_END && width(cut) > room; count--) {
    const start = letters.slice(0, count).join("").trimEnd();
    const end = letters.slice(-count).join("").trimStart();
    cut = `${before}${start}…${end}${after}`;
  }
  return cut;
}
