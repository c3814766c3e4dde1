/** Choosing what to show so that nothing piles up. */

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Boxes are given by their middles. */
export function collide(a: Box, b: Box): boolean {
  return (
    2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height
  );
}

/** The boxes that touch no earlier one that was kept. */
export function thinned<B extends Box>(boxes: readonly B[]): B[] {
  const kept: B[] = [];
  for (const box of boxes) if (!kept.some((other) => collide(box, other))) kept.push(box);
  return kept;
}

/** A place beside a disc for a label, inside the plot and clear of what is `taken`; or null. */
export function besideDisc(
  disc: { x: number; y: number; radius: number },
  label: { width: number; height: number },
  plot: { width: number; height: number },
  taken: readonly Box[],
): Box | null {
  const [dx, dy] = [disc.radius + label.width / 2 + 3, disc.radius + label.height / 2 + 1];
  const sides = [
    [0, -dy],
    [0, dy],
    [dx, 0],
    [-dx, 0],
  ];
  const fits = (box: Box): boolean =>
    2 * Math.min(box.x, plot.width - box.x) >= box.width &&
    2 * Math.min(box.y, plot.height - box.y) >= box.height &&
    !taken.some((other) => collide(box, other));
  return sides.map(([x, y]) => ({ ...label, x: disc.x + x, y: disc.y + y })).find(fits) ?? null;
}
