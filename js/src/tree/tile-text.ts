/** As much as fits of a tile's name, amount and contents. views/tree/tile_text.py is the same. */
import { shortened } from "../core/text";
import type { Measure } from "./layout";
import { LINE } from "./tiles";

const INSET = 6;
const BETWEEN = 6;
const PITCH = 14;
/** More lines of what a node holds would outweigh the names of the nodes shown. */
const MAX_LINES = 4;

export interface TextLine {
  role: "label" | "weight" | "holds";
  text: string;
  /** The middle of its left end, from the tile's corner. */
  x: number;
  y: number;
}

export interface Words {
  label: string;
  isBold: boolean;
  /** Its total and its share. */
  amounts: string[];
  /** The heaviest of the `nHeld` subtrees in it. */
  held: string[];
  nHeld: number;
}

export function tileText(
  words: Words,
  width: number,
  height: number,
  measure: Measure,
): TextLine[] {
  const { label, isBold } = words;
  const room = width - 2 * INSET;
  const nLines = 1 + Math.trunc((height - LINE + 1) / PITCH);
  const name = shortened(label, room, (text) => measure(text, isBold));
  const lines: TextLine[] = [{ role: "label", text: name, x: INSET, y: LINE / 2 }];
  let start = label ? measure(name, isBold) + BETWEEN : 0;
  let row = 0;
  const fits = (text: string): boolean => start + measure(text, false) <= room;
  const write = (role: TextLine["role"], texts: string[]): void => {
    for (const [i, text] of texts.entries()) {
      lines.push({ role, text, x: INSET + start, y: LINE / 2 + PITCH * (row + i) });
    }
  };
  if (words.amounts.length) {
    row = Number(nLines > 1 && label !== "");
    if (row) start = 0;
    // All on one line; or a line each; or only the last, which is the shortest.
    const joined = words.amounts.join(" · ");
    const texts = fits(joined) ? [joined] : words.amounts.filter(fits).slice(row - nLines);
    write("weight", texts);
    row += Math.max(texts.length - 1, 0);
    start = texts.length ? start + measure(texts[texts.length - 1], false) + BETWEEN : room;
  }
  // What it holds gets lines of its own, or else the rest of the last one.
  const nFree = Math.min(nLines - 1 - row, MAX_LINES);
  start = nFree ? 0 : start + BETWEEN;
  if (nFree) row++;
  write("holds", wrapped(words, fits, Math.max(nFree, 1)));
  return lines.filter((line) => line.text);
}

/** Whole names in lines, ending in an ellipsis if there are more. */
function wrapped(
  { held, nHeld }: Words,
  fits: (text: string) => boolean,
  nLines: number,
): string[] {
  const mark = held.some((name) => name.includes(",")) ? ";" : ",";
  const lines: string[][] = [];
  for (const name of held) {
    const last = lines.at(-1);
    if (last && fits([...last, name, "…"].join(`${mark} `))) last.push(name);
    else if (lines.length < nLines && fits(`${name}, …`)) lines.push([name]);
    else break;
  }
  if (lines.flat().length < nHeld) lines.at(-1)?.push("…");
  return lines.map((line, i) => line.join(`${mark} `) + (i < lines.length - 1 ? mark : ""));
}
