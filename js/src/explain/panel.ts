/** The panel that explains the selection: beside the plot where there is room, or else below. */
import { filling, html, whenChanged } from "../core/dom";
import type { Selection } from "../core/selection";
import type { Shell } from "../core/shell";
import { counted, percent } from "../core/text";
import type { Panel, SavedSelection } from "../scenes";
import type { Names } from "./names";
import { type Demanded, OnDemand } from "./on-demand";
import { overview, type Weighted } from "./overview";
import { columnsSection, linkButton, RowTable, remark, ruleSection } from "./panel-parts";
import { savedPanel } from "./saved-selection";

/** In pixels: the least room beside a plot, and the gap to it. */
const LEAST_WIDTH = 300;
const LEAST_HEIGHT = 300;
const GAP = 14;
const REST = 40;
const NO_PYTHON = "This page explains one cluster at a time. Other selections need Python.";
const NO_COLUMNS =
  "This page was saved with no explanations. Save it with label=True to keep them.";
const SOFT_COUNT =
  "Each row counts by how surely it belongs, also in precision and recall. " +
  "selected_rows() gives the rows that belong at least half.";

function sizeOf({ n_rows, n_all, soft_share }: Panel): string {
  const size = `${counted(n_rows, "row")}, ${percent(soft_share ?? n_rows / n_all)}`;
  return soft_share == null ? size : `${size} (soft count)`;
}

export interface PanelContext {
  /** How far to the right the plot reaches. */
  right: number;
  /** Whether the view's own brushes narrow the selection. */
  isBrushed?: boolean;
  /** The clusters to list while nothing is selected. */
  listed?: Weighted;
  /** About how many rows are selected, by the marks; null if none are. For saved pages. */
  count: () => number | null;
  /** In a saved page: the panel of a selection that is not one cluster, if the view has it. */
  stored?: Panel | null;
}

export class ExplanationPanel {
  private readonly element = html("div", {
    class: "perclust-explanation",
    role: "group",
    "aria-label": "The selection, explained",
    "data-export": "skip",
    tabindex: 0,
  });
  private readonly heading = html("strong", { class: "perclust-heading" });
  private readonly count = html("span", { class: "perclust-n-rows" });
  private readonly actions = html("span", { class: "perclust-line" });
  private readonly head = html("div", { class: "perclust-line perclust-head" });
  private readonly comparison = html("div", { class: "perclust-line perclust-comparison" });
  private readonly findings = html("div", { class: "perclust-findings" });
  private readonly list = html("div", { class: "perclust-overview" });
  private readonly rows: RowTable;
  private readonly sent: OnDemand<Panel>;
  /** What a saved page says while nothing is selected, if the view has panels of its own. */
  storedHint: string | null = null;
  private last: Panel | null = null;

  private readonly place = whenChanged((left: number | null) => {
    const { stage, root } = this.shell;
    this.element.classList.toggle("perclust-beside", left != null);
    this.element.style.left = left == null ? "" : `${left}px`;
    const parent = left == null ? root : stage;
    if (this.element.parentNode !== parent) parent.append(this.element);
  });

  private readonly drawFindings = filling(this.findings, (panel: Panel | null, note: string) => [
    ...(panel?.rule ? [ruleSection(panel.rule)] : []),
    ...[...(panel?.remarks ?? []), note].filter(Boolean).map(remark),
    ...(panel?.charts.length ? [columnsSection(panel)] : []),
  ]);

  private readonly drawList = filling(this.list, overview);

  private readonly drawRows = whenChanged((panel: Panel | null) => this.rows.draw(panel));

  private readonly drawActions = filling(this.actions, (clusters: string, canPin: boolean) => {
    const { store } = this.shell;
    const [first, second, ...more] = JSON.parse(clusters) as number[];
    const rename = (): void => this.names.rename(first, this.heading);
    const pin = (wanted: boolean | number[]): void => {
      store.tell({ pin: wanted });
      this.element.focus({ preventScroll: true });
      if (wanted !== true) store.set({ selected: [second] });
    };
    const isOne = first != null && second == null;
    const compare =
      second != null && more.length === 0
        ? linkButton(
            "Compare the two",
            "Explain how the second selection differs from the first",
            () => pin([first]),
          )
        : linkButton("Compare…", "Keep this, and choose a second selection", () => pin(true));
    return [
      ...(isOne ? [linkButton("Rename", "Or double-click the cluster, or press F2", rename)] : []),
      ...(canPin ? [compare] : []),
    ];
  });

  private readonly drawComparison = filling(this.comparison, (text: string | null, is: boolean) => {
    if (text == null) return [];
    const stop = (): void => {
      this.shell.store.tell({ pin: false });
      this.element.focus({ preventScroll: true });
    };
    const words = is
      ? "Against the first selection"
      : "Choose a second selection to compare with this one";
    return [`${words} (${text}).`, linkButton("Stop comparing", "Back to all other rows", stop)];
  });

  constructor(
    private readonly shell: Shell,
    private readonly selection: Selection,
    private readonly names: Names,
    public hint: string,
  ) {
    const { store } = shell;
    this.sent = new OnDemand(shell, "_panel", { page: 0 }, REST);
    this.rows = new RowTable(store.stored ? null : (page) => store.tell({ page }));
    this.head.append(this.heading, this.count, this.actions);
    const body = html("div", { class: "perclust-body" }, this.findings, this.rows.element);
    this.element.append(this.head, this.comparison, body, this.list);
  }

  draw({ right, isBrushed = false, listed, count, stored }: PanelContext): void {
    const { store, fullWidth } = this.shell;
    const isWanted = store.get<boolean>("show_panel");
    const hasRoom = fullWidth - right - GAP >= LEAST_WIDTH * this.shell.textScale;
    const isBeside = hasRoom && store.get<number>("height") >= LEAST_HEIGHT;
    const clusters = isBrushed || this.selection.isNarrowed ? [] : this.selection.selected;
    const { value, isPending, failure } = store.stored
      ? this.saved(clusters, stored)
      : this.sent.read();
    // While the next one is made the last one stays, faded, so that nothing jumps.
    const panel = isPending ? this.last : value;
    const estimate = (): number | null => store.get<number | null>("_followed_count") ?? count();
    const nMarked = store.stored && isWanted && !panel ? estimate() : null;
    const pinned = store.get<string | null>("_pinned_text");
    const isSelected = panel != null || isPending || failure != null || nMarked != null;
    this.last = panel;
    this.place(isBeside ? right + GAP : null);
    this.element.hidden = !isWanted || !(isSelected || pinned != null || isBeside);
    this.element.ariaBusy = String(isPending);
    this.element.classList.toggle("perclust-idle", !isSelected);
    if (this.element.hidden) return;

    this.head.hidden = !isSelected;
    if (!isPending || !panel) this.drawHead(panel, clusters, nMarked);
    this.drawActions(JSON.stringify(clusters), store.stored == null && pinned == null);
    this.drawComparison(pinned, panel?.is_compared ?? false);
    const lack = store.get("_panels") ? NO_PYTHON : NO_COLUMNS;
    const note = nMarked != null ? lack : isSelected || pinned != null ? "" : this.idleText();
    this.drawFindings(panel, failure ? `No explanation. ${failure}` : note);
    this.drawRows(panel);
    this.list.hidden = isSelected || !isBeside || !listed;
    if (listed && !this.list.hidden) this.drawList(listed, this.names.naming, this.selection);
  }

  private idleText(): string {
    const { store } = this.shell;
    if (store.stored == null) return this.hint;
    return (
      this.storedHint ?? (store.get("_panels") ? "Click a cluster to see what sets it apart." : "")
    );
  }

  private saved(clusters: readonly number[], other?: Panel | null): Demanded<Panel> {
    const { store } = this.shell;
    const panels = store.record<(Panel | null)[] | null>("_panels");
    const own = clusters.length === 1 ? panels?.[clusters[0]] : other;
    const value =
      own ??
      savedPanel(store.record<SavedSelection | null>("_saved_selection"), store) ??
      store.record<Panel | null>("_followed_panel");
    return { value, isPending: false, failure: null };
  }

  private drawHead(panel: Panel | null, clusters: readonly number[], nMarked: number | null): void {
    const [first] = clusters;
    const own = clusters.length === 1 ? this.names.heading(first, panel?.rule?.text) : null;
    const plain = clusters.length === 1 ? `Cluster ${first}` : "Selection";
    const share = panel && sizeOf(panel);
    this.count.title = panel?.soft_share == null ? "" : SOFT_COUNT;
    const found = panel?.gist ? `${plain}: ${panel.gist}` : panel?.name;
    this.heading.textContent = own ?? found ?? plain;
    this.count.textContent = share ?? (nMarked == null ? "" : `about ${counted(nMarked, "row")}`);
  }
}
