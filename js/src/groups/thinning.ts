/** Choosing what to show so that nothing piles up. */
import { type Box, collide } from "../points/labels";

/** The boxes that touch no earlier one that was kept. */
export function thinned<B extends Box>(boxes: readonly B[]): B[] {
  const kept: B[] = [];
  for (const box of boxes) if (!kept.some((other) => collide(box, other))) kept.push(box);
  return kept;
}
