/** What the scatterplot and the group map share: a cloud of marks under discs that select. */
import { whenChanged } from "../core/dom";
import { both, membershipOf } from "../core/memberships";
import { Plot } from "../core/plot";
import { Selection } from "../core/selection";
import type { Shell } from "../core/shell";
import { rgb } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { Explaining } from "../explain/explaining";
import type { Memberships } from "../scenes";
import { Cloud } from "./cloud";
import { type Disc, Discs } from "./discs";
import { Lasso, type RegionFrame } from "./lasso";
import { followPointer, type Pointing } from "./pointing";
import { RowPointer } from "./row-pointer";

export const HINT = "Click a cluster, or drag round some rows, to see what sets them apart.";

export interface Lighting {
  discs: Disc[];
  memberships: Memberships;
  count: number;
  /** Null where no region can be drawn. */
  frame: RegionFrame | null;
  view: Viewport;
  linked: Uint8Array | null;
  /** The marks that pass a filter of the view's own. */
  passing?: Uint8Array | null;
}

export interface Lit {
  /** Each mark's opacity, or null if nothing is lit. */
  opacity: ArrayLike<number> | null;
  by: "clusters" | "rows" | "link" | null;
}

/** One area of marks and discs. `region` is the lasso's part of its overlay. */
export interface PointArea {
  plot: Plot;
  cloud: Cloud;
  discs: Discs;
  region: SVGElement;
}

export class PointPlot {
  readonly plot: Plot;
  readonly cloud: Cloud;
  readonly discs = new Discs();
  readonly selection: Selection;
  readonly pointer: RowPointer;
  readonly lasso: Lasso;
  readonly explaining: Explaining;
  /** Call it with the marks' id at each drawing: other marks undo the zoom. */
  readonly unzoomFor = whenChanged((_marksId: number) => this.plot.resetZoom());
  private readonly areas: PointArea[] = [];
  private readonly inkOf = whenChanged(rgb);
  private readonly passed = whenChanged(both);
  private readonly filtered = whenChanged(both);
  private readonly narrowed = whenChanged(both);
  private readonly membership = whenChanged((matrix: Memberships, active: string, count: number) =>
    membershipOf(matrix, JSON.parse(active), count),
  );

  constructor(
    private readonly shell: Shell,
    label: string,
    overData: Pointing["overData"],
  ) {
    this.plot = new Plot(shell, label);
    this.cloud = new Cloud(this.plot);
    this.selection = new Selection(shell);
    this.pointer = new RowPointer(shell);
    const { plot, cloud, discs, selection } = this;
    this.lasso = new Lasso(shell, plot, selection);
    this.explaining = new Explaining(shell, selection, HINT);
    this.add({ plot, cloud, discs, region: this.lasso.group }, overData);
  }

  get firstArea(): PointArea {
    return this.areas[0];
  }

  /** One more area, with the zoom and the selection of the first. */
  addArea(overData: Pointing["overData"]): PointArea {
    const plot = this.plot.twin();
    const region = this.lasso.attach(plot);
    return this.add({ plot, cloud: new Cloud(plot), discs: new Discs(), region }, overData);
  }

  /** Add the ways of selecting rows to the controls. */
  addSelectors(): void {
    this.shell.addControls([this.lasso.tool.control(), this.explaining.filters.searchControl()]);
  }

  /** Make the discs selectable, and find what is lit. */
  light({ discs, memberships, count, frame, view, linked, passing = null }: Lighting): Lit {
    const { selection, lasso } = this;
    const { names, filters } = this.explaining;
    const named = discs.map((disc) => {
      const name = names.textOf(disc.cluster);
      return name ? { ...disc, label: `${name}, ${disc.label}` } : disc;
    });
    selection.decorate(named);
    const inside = lasso.draw(frame, view);
    const rows = this.filtered(
      inside,
      lasso.isReplacing ? null : this.passed(filters.passing(count), passing),
    );
    // A preview would show only what the region leaves of it, which may be nothing.
    const active = lasso.isReplacing ? [] : rows ? selection.selected : selection.active;
    const own = active.length ? this.membership(memberships, JSON.stringify(active), count) : null;
    const opacity = this.narrowed(own, rows) ?? (linked?.length === count ? linked : null);
    const by = rows ? "rows" : own ? "clusters" : opacity && "link";
    const isOwn = rows != null || selection.selected.length > 0;
    this.shell.store.share(() => (isOwn ? opacity : null));
    const isScattered = by === "rows" || by === "link";
    for (const area of this.areas) {
      area.cloud.linkedInk = isScattered ? this.inkOf(this.shell.theme.colors.ink) : null;
      area.discs.group.classList.toggle("perclust-lit", opacity != null);
    }
    return { opacity, by };
  }

  private add(area: PointArea, overData: Pointing["overData"]): PointArea {
    const { shell, selection } = this;
    const heading = (cluster: number): string => this.explaining.names.title(cluster);
    followPointer({ shell, ...area, selection, overData, heading });
    this.areas.push(area);
    return area;
  }
}
