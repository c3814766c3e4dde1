/** The few lines that are drawn one by one, over all others: extreme colours, then outliers. */

import { attributes, svg } from "../core/dom";
import { css } from "../core/theme";
import type { AxisMarks, Brush, ParallelScene } from "../scenes";
import { rowsInside } from "./brushes";
import { lineColor } from "./color-tables";
import { linePath } from "./curves";
import type { Extremes } from "./extremes";
import type { Layout } from "./layout";
import { type Lit, opacityOfAll } from "./lighting";
import type { ColorTable } from "./raster";

/** Outliers are never bundled. */
export function straightened(layout: Layout): Layout {
  return { ...layout, bends: layout.bends.map(() => null) };
}

/** Paler when they are many, so that they do not hide the summary. */
export function outlierOpacity(count: number): number {
  return Math.min(Math.max(3.5 / Math.sqrt(count), 0.2), 0.85);
}

/** A lone line of a rare class is strong. Many are paler, or they would look selected. */
function rareOpacity(count: number): number {
  return Math.min(Math.max(2 / Math.sqrt(count), 0.3), 0.8);
}

/** Which outliers are in the selection. A linked one is known only at the drawn lines. */
export function litOutliers(
  { outliers }: ParallelScene,
  axes: AxisMarks[],
  clusters: readonly number[],
  brushes: Brush[],
  lit: Lit,
): Uint32Array {
  const opacity = Array.from(outliers.marks, (mark, i) => {
    if (!lit.opacity) return 1;
    return mark < 0 ? Number(clusters.includes(outliers.labels[i])) : lit.opacity[mark] >> 7;
  });
  return rowsInside(axes, brushes, opacity);
}

export function outlierPaths(layout: Layout, axes: AxisMarks[]): SVGElement[] {
  const straight = straightened(layout);
  return Array.from(axes[0].heights, (_, row) =>
    svg("path", { d: linePath(straight, axes, row), "data-line": "outlier" }),
  );
}

/** With a selection, those outside it recede. */
export function shadeOutliers(paths: SVGElement[], inside: Uint32Array | null): void {
  // Rounded, so that most moves of a brush leave most lines as they are.
  const opacity = outlierOpacity(inside?.length || paths.length).toFixed(2);
  paths.forEach((path, row) => {
    const faint = inside != null && !inside.includes(row);
    attributes(path, { "stroke-opacity": faint ? 0.05 : opacity });
  });
}

export function extremePaths(
  layout: Layout,
  axes: AxisMarks[],
  groups: Extremes[],
  colors: ColorTable,
  lit: Lit | null,
): SVGElement[] {
  if (!groups.length) return [];
  const shown = lit && opacityOfAll(lit, axes[0].heights.length);
  return groups.flatMap(({ kind, rows }) =>
    rows
      .filter((row) => (shown?.[row] ?? 255) >> 7)
      .map((row) => {
        const look = { "data-line": kind, stroke: css(lineColor(colors, row)) };
        const opacity = kind === "rare" ? rareOpacity(rows.length) : null;
        return svg("path", { d: linePath(layout, axes, row), ...look, "stroke-opacity": opacity });
      }),
  );
}
