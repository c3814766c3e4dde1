/** One sentence of help for each control and figure that several views share. */

export const DETAIL = {
  label: "Detail (β)",
  hint: "Low: a few clusters that overlap. High: more clusters, with sharp borders",
};

export const TREE_DETAIL = {
  label: DETAIL.label,
  hint: "Low: a simple summary. High: a summary that hides as little as it can",
};

export const HINTS = {
  clusters: "The largest number of clusters in the summary",
  memberships: "Soft: a row can belong partly to several clusters. Hard: it belongs to one",
  points: "Draw the rows themselves behind the clusters",
  resetView: "Go back to the whole picture",
  mode: "Lines: one per row. Bands: one per cluster. Bundles: similar lines bend together",
  band: "How much of a cluster's values its band covers on each axis",
  distance: "How lines are compared: Manhattan centres a band on medians, Squared on means",
  color: "What the colours show",
  scale: "Log spreads out small values. Symlog does too, and allows zero and below",
  nodes: "How many nodes the summary has",
  treeStyle: "Draw the same summary as linked nodes, as stacked bars or as nested boxes",
};

/** Python writes the status line, so a figure is known by its first words. */
const FIGURES: [start: RegExp, help: string][] = [
  [
    /^information kept/,
    "How much the summary tells about a row or node (the rate). 3 bits is like 8 equal, separate groups",
  ],
  [
    /^visual error/,
    "How different the data looks from its summary, on average (the distortion). Lower is closer",
  ],
  [/^total cost/, "Information kept + β × visual error. The summary makes this as low as it can"],
  [/^detail β/, DETAIL.hint],
  [/^\S+ of \S+ clusters remain/, "The other clusters have merged. Raise Detail to split them"],
  [
    /^map error/,
    "How far the map's probabilities are from yours: the mean Kullback–Leibler divergence. 0 is exact",
  ],
  [/^rank order kept/, "The share of rows whose clusters the map ranks in the right order"],
  [/^\S+ rows? poorly fitted/, "The map shows wrong probabilities for these rows. Tick Misfits"],
  [/^\S+ rows? set aside/, "These rows are not drawn and belong to no cluster"],
  [
    /^\S+ discs? moved aside/,
    "These discs would hide others. A line leads from each to a dot at its true centre",
  ],
  [/^\S+ of \S+ shares?\b/, "A share is the part of one group's rows that lies in one cluster"],
];

export function figureHelp(text: string): string | undefined {
  return FIGURES.find(([start]) => start.test(text))?.[1];
}
