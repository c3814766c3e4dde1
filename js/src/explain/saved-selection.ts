/** A page explains the selection that it was saved with, for as long as that stays. */
import type { Panel, SavedSelection } from "../scenes";

export function savedPanel(
  saved: SavedSelection | null,
  options: { get(name: string): unknown },
): Panel | null {
  if (saved == null) return null;
  const selected = (options.get("selected") as number[]).toSorted((a, b) => a - b);
  const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  const isKept = ([name, value]: [string, unknown]): boolean => isSame(options.get(name), value);
  const stays = isSame(selected, saved.clusters) && Object.entries(saved.narrowing).every(isKept);
  return stays ? saved.panel : null;
}
