/** Where the panels of a scatterplot go. Needs no DOM. */
import { plotSize } from "../core/viewport";

/** In pixels: between two columns, and above each panel for its heading. */
export const GAP = 12;
export const HEADING = 24;
/** Rather than be narrower than this, panels take more rows, unless only one would fit in each. */
const COMFORTABLE = 190;
const NARROWEST = 130;
/** More panels than this are as narrow as may be, so that they can be seen together. */
const MANY = 12;
/** Several rows may together be this many times the height of a single plot. */
const TALLER = 1.4;
/** Fewer rows are worth panels that are only so much as large. */
const NEARLY = 0.8;

export interface Grid {
  count: number;
  columns: number;
  textScale: number;
  /** Of one panel. */
  width: number;
  height: number;
}

/** The largest panels that fit into `room` pixels across. */
export function gridFor(
  screen: { width: number; height: number },
  count: number,
  room: number,
  maxHeight: number,
  textScale = 1,
): Grid {
  const rowsFor = (columns: number): number => Math.ceil(count / columns);
  const sized = (columns: number, tallest: number): Grid => {
    const across = Math.floor((room + GAP) / columns - GAP);
    const [width, height] = plotSize(screen, across, Math.min(tallest, maxHeight));
    return { count, columns, textScale, width, height };
  };
  const grids = Array.from({ length: count }, (_, i) =>
    sized(i + 1, Math.max((TALLER * maxHeight) / rowsFor(i + 1) - HEADING * textScale, 1)),
  );
  const widest = Math.max(...grids.map(({ width }) => width));
  const large = grids.filter(({ width }) => width >= NEARLY * widest);
  const best = large.reduce((a, b) => (rowsFor(b.columns) < rowsFor(a.columns) ? b : a));
  const isSparse = best.columns === 1 && best.width < NEARLY * room;
  if (count === 1 || (!isSparse && best.width >= Math.min(COMFORTABLE, maxHeight / 2))) return best;
  const fitting = (width: number): number => Math.floor((room + GAP) / (width + GAP));
  const most = Math.max(
    fitting(count > MANY ? NARROWEST : COMFORTABLE),
    Math.min(fitting(NARROWEST), 2),
    1,
  );
  // The rows are as even as they can be.
  return sized(Math.ceil(count / rowsFor(Math.min(most, count))), maxHeight);
}

/** A panel's top left corner, from that of the first. */
export function cornerOf(grid: Grid, panel: number): [number, number] {
  const { columns, width, height } = grid;
  const heading = Math.round(HEADING * grid.textScale);
  return [(panel % columns) * (width + GAP), Math.floor(panel / columns) * (height + heading)];
}

/** The size of all panels together, from the first one's top left corner. */
export function extentOf(grid: Grid): { width: number; height: number } {
  return {
    width: cornerOf(grid, grid.columns - 1)[0] + grid.width,
    height: cornerOf(grid, grid.count - 1)[1] + grid.height,
  };
}
