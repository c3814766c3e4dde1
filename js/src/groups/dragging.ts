/** Dragging turns a map in three dimensions. Python hears of it once the drag ends. */
import type { Plot } from "../core/plot";
import type { Shell } from "../core/shell";
import { dragged } from "./turning";

/** Returns a function that gives the angles now in force. */
export function turnByDragging(shell: Shell, plot: Plot, enabled: () => boolean): () => number[] {
  let start: { x: number; y: number; angles: number[] } | null = null;
  let live: number[] | null = null;
  let turned = false;
  const angles = (): number[] => live ?? shell.store.get<number[]>("rotation");
  const end = (): void => {
    if (live) shell.store.set({ rotation: live });
    if (turned) plot.swallowClick();
    start = live = null;
  };
  const { area } = plot;
  area.addEventListener("pointerdown", (event) => {
    turned = false;
    const turns = enabled() && !plot.zoomed && event.button === 0 && event.isPrimary;
    start = turns ? { x: event.clientX, y: event.clientY, angles: angles() } : null;
  });
  area.addEventListener("pointermove", (event) => {
    if (!start || event.buttons === 0) return;
    const [dx, dy] = [event.clientX - start.x, event.clientY - start.y];
    if (!turned && Math.hypot(dx, dy) < 5) return;
    turned = true;
    area.setPointerCapture(event.pointerId);
    live = dragged(start.angles, dx, dy);
    shell.tooltip.hide();
    shell.redraw();
  });
  area.addEventListener("pointerup", end);
  area.addEventListener("pointercancel", end);
  return angles;
}
