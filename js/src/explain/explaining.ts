/** What every view of a table's rows adds to its picture: names, filters and the panel. */
import "./explain.css";
import { attributes, html } from "../core/dom";
import type { Selection } from "../core/selection";
import type { Shell } from "../core/shell";
import { Filters } from "./filters";
import { Names } from "./names";
import { ExplanationPanel, type PanelContext } from "./panel";

const WITHHELD =
  "A saved page, or a figure from save(), names and explains its clusters only from the columns " +
  "that you named in label, hover or a channel. Set label=True to let it use all columns.";

export class Explaining {
  readonly names: Names;
  readonly filters: Filters;
  readonly panel: ExplanationPanel;
  private readonly withheld = html("span", { class: "perclust-withheld", title: WITHHELD });

  /** `hint` says how to select, while nothing is selected. */
  constructor(
    private readonly shell: Shell,
    selection: Selection,
    hint: string,
  ) {
    this.names = new Names(shell, selection);
    this.filters = new Filters(shell, selection);
    this.panel = new ExplanationPanel(shell, selection, this.names, hint);
    this.withheld.hidden = true;
    this.withheld.append("Saved files use only the columns you name; label=True keeps all names.");
    shell.downloads.append(this.withheld);
  }

  /** Call it last in each drawing. */
  draw(context: PanelContext): void {
    const { value, isPending, failure } = this.names.sent.read();
    const state = isPending ? "busy" : failure ? "error" : "ready";
    attributes(this.shell.root, { "data-names": state });
    if (!isPending) this.withheld.hidden = !value?.withheld;
    this.filters.decorate();
    this.panel.draw(context);
  }
}
