/** The blocks of the discrete axes, filled with the colours of the lines that pass through them. */

import { svg } from "../core/dom";
import { css } from "../core/theme";
import type { AxisMarks } from "../scenes";
import { blockBox } from "./blocks";
import { blockAt } from "./brushes";
import { lineColor } from "./color-tables";
import type { Layout } from "./layout";
import type { ColorTable } from "./raster";
import { GAP, TOP } from "./scene";

/** An axis has about this many stripes. */
const STRIPES = 140;

interface Stripe {
  axis: number;
  low: number;
  high: number;
  color: string;
}

/** Each stripe has the colour of the line in its middle. */
export function stripesOf(axes: AxisMarks[], colors: ColorTable | null): Stripe[] {
  return axes.flatMap(({ levels, heights }, axis) => {
    if (!levels || !colors?.index) return [];
    const lineAt = new Int32Array(GAP + 1).fill(-1);
    for (let row = 0; row < heights.length; row++) lineAt[heights[row]] = row;
    const blocks = levels.labels.map((): number[] => []);
    for (let height = 0; height < GAP; height++) {
      if (lineAt[height] >= 0) blocks[blockAt(levels, height / TOP)].push(lineAt[height]);
    }
    return blocks.flatMap((lines, block) => {
      const size = levels.high[block] - levels.low[block];
      const count = Math.min(lines.length, Math.ceil(size * STRIPES));
      return Array.from({ length: count }, (_, i) => ({
        axis,
        low: levels.low[block] + (size * i) / count,
        high: levels.low[block] + (size * (i + 1)) / count,
        color: css(lineColor(colors, lines[Math.floor(((i + 0.5) * lines.length) / count)])),
      }));
    });
  });
}

export function drawStripes(layout: Layout, stripes: Stripe[]): SVGElement[] {
  return stripes.map(({ axis, low, high, color }) => {
    const box = blockBox(layout, axis, low, high);
    return svg("rect", { ...box, x: box.x + layout.x[axis], fill: color });
  });
}
