/** The status line: the scene's text, with what only the browser knows. */

import { whole } from "../core/text";
import type { PairField, ParallelScene, Tally } from "../scenes";
import { showsClusters } from "./coloring";
import type { Layout } from "./layout";
import type { State } from "./state";

/** Python's count if it is of this selection; otherwise the count among the drawn lines. */
function selectedFact(state: State, nDrawn: number | null, isNarrowed: boolean): string[] {
  const { store } = state.shell;
  const { marks, brushes } = state;
  const selected = store.get<number[]>("selected");
  const tally = store.get<Tally | null>("_tally");
  if (nDrawn == null) return [];
  const isOwn = selected.length > 0 || brushes.length > 0 || isNarrowed;
  const words = isOwn ? "selected" : "selected in a linked view";
  const now = JSON.stringify([selected, brushes, state.scene.fit.distortion]);
  if (tally && JSON.stringify([tally.selected, tally.brushes, tally.of]) === now) {
    return [`${whole(tally.count)} ${words}`];
  }
  const each = marks.n_shown / marks.axes[0].heights.length;
  return [
    each > 1
      ? `about ${whole(Number((nDrawn * each).toPrecision(3)))} ${words}`
      : `${whole(nDrawn)} ${words}`,
  ];
}

/** Whether every pair of neighbours is one that the scene was made for. */
function isAsSaved({ fields }: ParallelScene, { order }: Layout): boolean {
  const areNeighbors = ({ first, second }: PairField): boolean =>
    Math.abs(order.indexOf(first) - order.indexOf(second)) === 1;
  return fields?.pairs.every(areNeighbors) ?? true;
}

export function showStatus(
  state: State,
  layout: Layout,
  nSelected: number | null,
  isNarrowed: boolean,
): void {
  const { store, width } = state.shell;
  const unbundled =
    store.stored != null &&
    !store.busy &&
    store.get("mode") === "bundles" &&
    layout.bends.includes(null);
  const { marks, scene } = state;
  const scrolls = layout.geometry.width > width + 1;
  const isCurrent = store.stored == null || isAsSaved(scene, layout);
  const warnings = isCurrent ? scene.status.warnings : scene.any_order;
  state.shell.setStatus({
    facts: [
      ...marks.status.facts,
      ...(scrolls ? [`${marks.axes.length} axes (scroll sideways)`] : []),
      ...(showsClusters(state) ? scene.status.facts : []),
      ...scene.outliers.status.facts,
      ...selectedFact(state, nSelected, isNarrowed),
    ],
    notes: [
      ...marks.status.notes,
      ...scene.status.notes,
      ...scene.outliers.status.notes,
      ...(unbundled ? ["this page has no bundles for some of these neighbours"] : []),
    ],
    warnings: store.get("show_noise")
      ? warnings.map((each) => ({ ...each, remedies: [] }))
      : warnings,
  });
}
