/** Where the axes stand, and how their titles fit above them. Needs no DOM. */

/** Axes come no closer than this; a plot with more of them scrolls. */
const LEAST_GAP = 46;
/** Blocks need room for their names and counts. */
const LEAST_DISCRETE_GAP = 62;
/** What a gap needs beside a label, to keep it off both axes. */
const LABEL_MARGINS = 17;
const LONGEST_SLANT = 150;
/** A title that needs more lines, or has more words, is slanted instead. */
const MAX_TITLE_LINES = 3;
const MAX_TITLE_PIECES = 30;
export const SLANT = 35;
export const LINE_HEIGHT = 14;
/** Between the titles and the axes, for the flip buttons. */
export const FLIP_ROOM = 24;

export interface Geometry {
  width: number;
  height: number;
  left: number;
  gap: number;
  top: number;
  bottom: number;
  /** Where a missing value is drawn. */
  slot: number;
  slanted: boolean;
  /** How many times larger than by default its text is. */
  textScale: number;
  /** The lines of each axis's title. */
  titles: string[][];
}

export interface Wishes {
  width: number;
  height: number;
  titles: string[];
  /** The widest tick label of any axis, since any may be moved to the left edge. */
  labelWidth: number;
  /** The widest label that is a number or a date, which cannot be cut. */
  numberWidth?: number;
  hasGaps: boolean;
  hasBlocks?: boolean;
  /** What may be written to the right of the last axis. */
  rightRoom?: number;
  textScale?: number;
}

/** Each way to put pieces of text on so many lines. */
function arrangements(pieces: string[], nLines: number): string[][] {
  if (nLines === 1) return [[pieces.join("").trimEnd()]];
  return pieces.slice(1).flatMap((_, i) => {
    const first = pieces.slice(0, i + 1).join("");
    return arrangements(pieces.slice(i + 1), nLines - 1).map((rest) => [first.trimEnd(), ...rest]);
  });
}

/** The text on the fewest lines, broken after a space or an underscore; null if it will not fit. */
export function wrapped(
  text: string,
  room: number,
  width: (text: string) => number,
): string[] | null {
  if (width(text) <= room) return [text];
  const pieces = text.match(/[^\s_./-]*[\s_./-]+|[^\s_./-]+/g) ?? [];
  if (pieces.length > MAX_TITLE_PIECES) return null;
  const widest = (lines: string[]): number => Math.max(...lines.map(width));
  for (let nLines = 2; nLines <= MAX_TITLE_LINES; nLines++) {
    const fitting = arrangements(pieces, nLines).filter((lines) => widest(lines) <= room);
    if (fitting.length) return fitting.sort((a, b) => widest(a) - widest(b))[0];
  }
  return null;
}

/** The text without its middle if it is too wide, since names often differ only at the end. */
export function abridged(text: string, room: number, width: (text: string) => number): string {
  if (width(text) <= room) return text;
  const letters = [...text];
  const cut = (count: number): string =>
    `${letters.slice(0, count).join("").trimEnd()}…${letters.slice(-count).join("").trimStart()}`;
  let count = Math.min(Math.ceil(letters.length / 2), 40);
  while (count > 1 && width(cut(count)) > room) count--;
  return cut(count);
}

export function layOut(wishes: Wishes, width: (text: string) => number): Geometry {
  const { textScale = 1 } = wishes;
  const line = LINE_HEIGHT * textScale;
  const gaps = wishes.titles.length - 1;
  const labels = Math.min(wishes.labelWidth, 96 * textScale, (wishes.width / 7) * textScale) + 10;
  const half = Math.min(
    Math.max(...wishes.titles.map(width)) / 2 + 2,
    wishes.width / (2 * gaps + 2),
  );
  const least = Math.max(wishes.rightRoom ?? 0, 14);
  let [left, right] = [Math.max(labels, half), Math.max(half, least)];
  const leastGap = Math.max(
    (wishes.hasBlocks ? LEAST_DISCRETE_GAP : LEAST_GAP) * textScale,
    (wishes.numberWidth ?? 0) + LABEL_MARGINS,
  );
  const gapFor = (): number => Math.max((wishes.width - left - right) / gaps, leastGap);
  const room = Math.min(gapFor() - 8, 2 * right);
  const level = wishes.titles.map((title) => wrapped(title, room, width));
  const slanted = level.includes(null);
  let titles = level as string[][];
  let titleHeight = Math.max(...level.map((lines) => lines?.length ?? 0)) * line + 2;
  if (slanted) {
    const most = Math.min(LONGEST_SLANT * textScale, wishes.width / 3.4);
    titles = wishes.titles.map((title) => [abridged(title, most, width)]);
    const longest = Math.max(...titles.map(([title]) => width(title)));
    const angle = (SLANT * Math.PI) / 180;
    titleHeight = longest * Math.sin(angle) + line;
    [left, right] = [labels, Math.max(longest * Math.cos(angle) + 2, least)];
  }
  const gap = gapFor();
  const top = Math.ceil(titleHeight + FLIP_ROOM * textScale);
  const under = Math.round((wishes.hasGaps ? 48 : wishes.hasBlocks ? 16 : 10) * textScale);
  // The height that was asked for holds one line of titles. More is added, and not taken from the axes.
  const added = top - Math.ceil(line + 2 + FLIP_ROOM * textScale);
  const asked = Math.min(wishes.height, Math.max(wishes.width, 300));
  const height = Math.max(asked + added, top + under + 60);
  const total = Math.round(left + gap * gaps + right);
  const bottom = height - under;
  const slot = bottom + 28 * textScale;
  return { width: total, height, left, gap, top, bottom, slot, slanted, textScale, titles };
}
