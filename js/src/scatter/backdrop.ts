/** What lies behind a scatterplot's panels: their grids, their headings and the axes' titles. */
import { axisTitles, gridOf } from "../core/axes";
import { svg } from "../core/dom";
import type { Margins } from "../core/plot";
import { counted, percent, shortened, textWidth } from "../core/text";
import type { Viewport } from "../core/viewport";
import type { ScatterMarks } from "../scenes";
import { cornerOf, extentOf, GAP, type Grid } from "./grid";
import type { Comparison } from "./parts";

/** In pixels: the room that a heading keeps for its words, and its height above the panel. */
const LEAST_WORDS = 40;
const RAISED = 5;

/** Only the outer panels have labels. `reserved` is as for `axisTitles`. */
export function panelAxes(
  marks: ScatterMarks,
  grid: Grid,
  view: Viewport,
  margins: Margins,
  reserved: number,
): SVGElement[] {
  const { count, columns } = grid;
  const frames = Array.from({ length: count }, (_, i) => {
    const labeled = { x: i + columns >= count, y: i % columns === 0 };
    const left = labeled.y ? margins.left : GAP / 3;
    const room = { ...margins, left, right: count > 1 ? GAP / 3 : margins.right };
    const transform = `translate(${cornerOf(grid, i)})`;
    return svg("g", { transform }, ...gridOf(marks, view, room, labeled));
  });
  return [...frames, ...axisTitles(marks, { ...view, ...extentOf(grid) }, margins, reserved)];
}

/** The room that a heading must leave for the count beside it. */
const COUNT_ROOM = 90;

/** The headings name the column too, if all of them have room for it. */
export function panelHeadings(
  comparisons: Comparison[],
  selected: (number | null)[],
  grid: Grid,
): SVGElement[] {
  const width = textWidth(11 * grid.textScale, 600);
  const isRoomy = comparisons.every(
    ({ heading }) => width(heading) <= grid.width - COUNT_ROOM * grid.textScale,
  );
  return comparisons.map((each, i) => panelHeading(each, selected[i], grid, i, isRoomy));
}

function selectedText(share: number, grid: Grid): string {
  const text = share > 0 && share < 0.001 ? "<0.1%" : percent(share);
  return grid.width < 2 * COUNT_ROOM * grid.textScale ? text : `${text} selected`;
}

/** A group's name, and its rows; or while some are selected, their share. */
function panelHeading(
  { heading, label, nRows }: Comparison,
  selected: number | null,
  grid: Grid,
  panel: number,
  isRoomy: boolean,
): SVGElement {
  const rows = selected == null ? counted(nRows, "row") : selectedText(selected, grid);
  const room = Math.max(grid.width - textWidth(11 * grid.textScale)(rows) - GAP / 2, LEAST_WORDS);
  const [left, top] = cornerOf(grid, panel);
  const width = textWidth(11 * grid.textScale, 600);
  const name = isRoomy ? heading : shortened(label, room, width);
  return svg(
    "g",
    { transform: `translate(${left},${top - RAISED})`, "data-panel": panel },
    svg("text", { class: "perclust-panel-heading" }, name),
    svg("text", { class: "perclust-tick", x: grid.width, "text-anchor": "end" }, rows),
  );
}
