/** The status line. */
import { brief, counted, setAsideNote, whole } from "../core/text";
import { showsClusters } from "./coloring";
import type { Layout } from "./layout";
import type { Tally } from "./scene";
import type { State } from "./state";

const MAX_LISTED = 6;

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

function fitFacts({ scene: { fit, errors } }: State): string[] {
  const [remaining, clusters] = [fit.bands.number.length, counted(fit.n_clusters, "cluster")];
  return [
    remaining < fit.n_clusters ? `${remaining} of ${clusters} remain` : clusters,
    `rate ${fit.rate.toFixed(2)} bits`,
    errors
      ? `Manhattan error ${brief(errors[1])} with these means, ${brief(errors[0])} with medians`
      : `distortion ${brief(fit.distortion)}`,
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
  const nLines = marks.axes[0].heights.length;
  const left = Object.entries(marks.left_out).map(([name, why]) => `${name} (${why})`);
  const more = left.length > MAX_LISTED ? ` and ${left.length - MAX_LISTED} more` : "";
  const odd = `${counted(marks.n_unplaced, "value")} shown as missing`;
  const notes = [
    nLines < marks.n_shown && `lines are a sample of ${whole(nLines)}`,
    !scene.fit.bands.exact && "quantiles are the sample's",
    marks.n_unplaced > 0 && `${odd} (infinite, or not positive on a log axis)`,
    left.length > 0 && `left out: ${left.slice(0, MAX_LISTED).join(", ")}${more}`,
    unbundled && "this page has no bundles for some of these neighbours",
  ];
  state.shell.setStatus(
    [
      counted(marks.n_shown, "row"),
      ...(layout.geometry.width > width + 1 ? [`${marks.axes.length} axes (scroll sideways)`] : []),
      ...(showsClusters(state) ? fitFacts(state) : []),
      ...selectedFact(state, nSelected),
    ],
    [...setAsideNote(marks.set_aside), ...notes.filter((note) => note !== false)],
  );
}
