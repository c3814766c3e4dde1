/** While nothing is selected, the panel lists the clusters' names, also those with no label. */
import { html } from "../core/dom";
import type { Selection } from "../core/selection";
import { counted, percent } from "../core/text";
import type { Naming } from "./names";

const MAX_LISTED = 24;

/** Clusters' numbers, and each one's p(c). */
export interface Weighted {
  number: Iterable<number>;
  weight: ArrayLike<number>;
}

interface Entry {
  text: string;
  clusters: number[];
  share: number;
}

/** Clusters with one name are one entry. The largest come first. */
function entriesOf({ number, weight }: Weighted, naming: Naming): Entry[] {
  const entries = new Map<string, Entry>();
  [...number].forEach((cluster, i) => {
    const text = naming.get(cluster)?.text;
    if (!text) return;
    const entry = entries.get(text) ?? { text, clusters: [], share: 0 };
    entry.clusters.push(cluster);
    entry.share += weight[i];
    entries.set(text, entry);
  });
  return [...entries.values()].sort((a, b) => b.share - a.share);
}

export function overview(clusters: Weighted, naming: Naming, selection: Selection): HTMLElement[] {
  const entries = entriesOf(clusters, naming);
  if (entries.length === 0) return [];
  const item = ({ text, clusters, share }: Entry): HTMLElement => {
    const bar = html("i");
    bar.style.width = `${(100 * share) / entries[0].share}%`;
    const parts = [
      html("span", {}, text),
      html("span", {}, counted(clusters.length, "cluster")),
      bar,
    ];
    const button = html(
      "button",
      { type: "button", title: `${text}: these clusters hold ${percent(share)} of the rows` },
      ...parts,
    );
    button.addEventListener("click", () => {
      selection.afresh({ selected: clusters });
      // This list is about to go, and the focus with it.
      button.closest<HTMLElement>("[tabindex]")?.focus({ preventScroll: true });
    });
    return button;
  };
  const listed = entries.slice(0, MAX_LISTED);
  const nOthers = clusters.weight.length - listed.flatMap((entry) => entry.clusters).length;
  const rest = 1 - listed.reduce((sum, { share }) => sum + share, 0);
  const others = `Not listed: ${counted(nOthers, "cluster")}, with ${percent(rest)} of the rows.`;
  return [
    html("strong", {}, "Clusters, named for what sets them apart"),
    html("div", { class: "perclust-named" }, ...listed.map(item)),
    html("div", { class: "perclust-remark" }, nOthers ? others : ""),
  ];
}
