/** The status line: the scene's text, with what only the browser knows. */

import { whole } from "../core/text";
import type { Tally } from "../scenes";
import { showsClusters } from "./coloring";
import type { Layout } from "./layout";
import type { State } from "./state";

/** Python's count if it is of this selection; otherwise the count among the drawn lines. */
function selectedFact(state: State, nDrawn: number): string[] {
  const { store } = state.shell;
  const { marks, brushes } = state;
  const selected = store.get<number[]>("selected");
  const tally = store.get<Tally | null>("_tally");
  if (selected.length === 0 && brushes.length === 0) return [];
  const now = JSON.stringify([selected, brushes, state.scene.fit.distortion]);
  if (tally && JSON.stringify([tally.selected, tally.brushes, tally.of]) === now) {
    return [`${whole(tally.count)} selected`];
  }
  const each = marks.n_shown / marks.axes[0].heights.length;
  return [
    each > 1
      ? `about ${whole(Number((nDrawn * each).toPrecision(3)))} selected`
      : `${whole(nDrawn)} selected`,
  ];
}

export function showStatus(state: State, layout: Layout, nSelected: number): void {
  const { store, width } = state.shell;
  const unbundled =
    store.stored !== null &&
    !store.busy &&
    store.get("mode") === "bundles" &&
    layout.bends.includes(null);
  const { marks, scene } = state;
  const scrolls = layout.geometry.width > width + 1;
  state.shell.setStatus({
    facts: [
      ...marks.status.facts,
      ...(scrolls ? [`${marks.axes.length} axes (scroll sideways)`] : []),
      ...(showsClusters(state) ? scene.status.facts : []),
      ...selectedFact(state, nSelected),
    ],
    notes: [
      ...marks.status.notes,
      ...scene.status.notes,
      ...(unbundled ? ["this page has no bundles for some of these neighbours"] : []),
    ],
  });
}
