/** The link between a saved page's scatterplot and its parallel coordinates. */
import { clusterSums } from "../core/memberships";
import type { Changes, Model } from "../core/store";
import { decode } from "../core/wire";
import { rowsLit } from "../explain/rows-lit";
import { savedPanel } from "../explain/saved-selection";
import type { LinkedSelection, SavedSelection, ScatterMarks, ScatterScene } from "../scenes";

/** As views/explore/page.py writes it. */
export interface SavedLink {
  title: string | null;
  reasons: string[];
  /** Each line's mark in the scatterplot, or -1. */
  marks_of_lines: Int32Array;
  /** The rows that the lines stand for. */
  n_rows: number;
  panels: unknown[] | null;
  /** What was selected in the parallel coordinates. */
  selection: SavedSelection | null;
}

const NO_SELECTION: Changes = { selected: [], search: "", classes: {} };
/** As in views/scatter/linked.py: between these shares a disc turns opaque. */
const BACKED_SHARES = [0.05, 0.15];

function atLines(marksOfLines: Int32Array, opacity: ArrayLike<number>): Uint8Array {
  return Uint8Array.from(marksOfLines, (mark) => (mark < 0 ? 0 : opacity[mark]));
}

function atPoints(
  marksOfLines: Int32Array,
  ofLines: ArrayLike<number>,
  count: number,
  { memberships, centroids }: ScatterScene,
): LinkedSelection {
  const opacity = new Uint8Array(count);
  const [all, chosen] = [new Float32Array(count), new Float32Array(count)];
  marksOfLines.forEach((mark, line) => {
    if (mark < 0) return;
    opacity[mark] = Math.max(opacity[mark], ofLines[line]);
    all[mark] += 255;
    chosen[mark] += ofLines[line];
  });
  const [wholes, parts] = [all, chosen].map((values) => clusterSums(memberships, values));
  const shares = Float32Array.from(centroids.number, (c) => (wholes[c] ? parts[c] / wholes[c] : 0));
  const [low, high] = BACKED_SHARES;
  const backing = shares.map((s) => 0.9 * Math.min(Math.max((s - low) / (high - low), 0), 1));
  return { opacity, shares, backing };
}

/** The latest selection leads, and clears the other view's. */
export function linkViews(scatter: Model, parallel: Model, link: SavedLink): void {
  const litOf = (model: Model) => (model.get("_lit") ?? null) as ArrayLike<number> | null;
  const nMarks = (decode(scatter.get("_marks")) as ScatterMarks).x.length;
  let leader: Model | null = null;

  const passOn = (): void => {
    const [points, lines] = [scatter, parallel].map((m) => (m === leader ? litOf(m) : null));
    const selected = parallel.get("selected") as number[];
    const isCluster = selected.length === 1 && (parallel.get("brushes") as unknown[]).length === 0;
    const scene = (): ScatterScene => decode(scatter.get("_scene")) as ScatterScene;
    parallel.set("_linked", points && atLines(link.marks_of_lines, points));
    scatter.set("_linked", lines && atPoints(link.marks_of_lines, lines, nMarks, scene()));
    const panel = isCluster ? link.panels?.[selected[0]] : savedPanel(link.selection, parallel);
    scatter.set("_followed_panel", lines && panel);
    scatter.set("_followed_count", lines && rowsLit(lines, link.n_rows / lines.length));
  };
  const follow = (model: Model, other: Model, emptied: Changes): void => {
    model.set("_is_linked", true);
    model.on("change:_scene", passOn);
    model.on("change:_lit", () => {
      if (litOf(model) && leader !== model) {
        leader = model;
        for (const [key, value] of Object.entries(emptied)) other.set(key, value);
      } else if (leader !== model) return;
      if (!litOf(model)) leader = null;
      passOn();
    });
  };
  follow(scatter, parallel, { ...NO_SELECTION, brushes: [] });
  follow(parallel, scatter, { ...NO_SELECTION, region: null });
}
