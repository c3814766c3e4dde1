/** What the scatterplot and the group map share: a cloud of marks under discs that select. */
import { whenChanged } from "../core/dom";
import { membershipOf } from "../core/memberships";
import { Plot } from "../core/plot";
import { Selection } from "../core/selection";
import type { Shell } from "../core/shell";
import { rgb } from "../core/theme";
import type { Memberships } from "../scenes";
import { Cloud } from "./cloud";
import { type Disc, Discs } from "./discs";
import { followPointer, type Pointing } from "./pointing";
import { RowPointer } from "./row-pointer";

export class PointPlot {
  readonly plot: Plot;
  readonly cloud: Cloud;
  readonly discs = new Discs();
  readonly selection: Selection;
  readonly pointer: RowPointer;
  /** Call it with the marks' id at each drawing: other marks undo the zoom. */
  readonly unzoomFor = whenChanged((_marksId: number) => this.plot.resetZoom());
  private readonly inkOf = whenChanged(rgb);
  private readonly membership = whenChanged((matrix: Memberships, active: string, count: number) =>
    membershipOf(matrix, JSON.parse(active), count),
  );

  constructor(
    private readonly shell: Shell,
    label: string,
    pointing: Pick<Pointing, "overData" | "heading">,
  ) {
    this.plot = new Plot(shell, label);
    this.cloud = new Cloud(this.plot);
    this.selection = new Selection(shell);
    this.pointer = new RowPointer(shell);
    const { plot, discs, selection } = this;
    followPointer({ shell, plot, discs, selection, ...pointing });
  }

  /** Make the discs selectable. Returns each mark's opacity, or null if nothing is lit. */
  light(
    placed: Disc[],
    memberships: Memberships,
    count: number,
    linked = this.shell.store.record<Uint8Array | null>("_linked"),
  ): ArrayLike<number> | null {
    this.selection.decorate(placed);
    const { active } = this.selection;
    const own = active.length ? this.membership(memberships, JSON.stringify(active), count) : null;
    const opacity = own ?? (linked?.length === count ? linked : null);
    this.cloud.linkedInk = opacity && !own ? this.inkOf(this.shell.theme.colors.ink) : null;
    this.discs.group.classList.toggle("perclust-lit", opacity != null);
    return opacity;
  }
}
