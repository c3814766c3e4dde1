/** One plot area of a scatterplot: its rows, its discs and what is written over them. */
import { attributes, filling, svg, whenChanged } from "../core/dom";
import type { Plot } from "../core/plot";
import type { Shell } from "../core/shell";
import { counted, percent } from "../core/text";
import type { Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import type { Naming } from "../explain/names";
import type { Disc } from "../points/discs";
import type { PointArea, PointPlot } from "../points/point-plot";
import type { Pointing } from "../points/pointing";
import type { LinkedSelection, ScatterMarks } from "../scenes";
import { linkedShares, outlierMarks, trueCenters } from "./annotations";
import { CentroidGlyphs } from "./centroids";
import type { Crowding } from "./crowding";
import { mixFacts } from "./disc-facts";
import { discNames } from "./disc-names";
import { comparisonFacts, isNamed, usualRings, verdictOf } from "./facets";
import { GlyphCloud } from "./glyph-cloud";
import { isPlain, type PartMarks, type PartScene } from "./parts";
import { type Drawn, showRow } from "./rows";

export type PointerAt = Parameters<Pointing["overData"]>[0];

export interface PanelLook {
  view: Viewport;
  theme: Theme;
  /** Of all marks, or null if nothing is lit. */
  opacity: ArrayLike<number> | null;
  /** Another view's selection, if it fills the discs. */
  linked: LinkedSelection | null;
}

function ownOpacity(
  opacity: ArrayLike<number> | null,
  members: Uint32Array | null,
): ArrayLike<number> | null {
  if (!opacity || !members) return opacity;
  const own = new Uint8Array(members.length);
  for (let i = 0; i < own.length; i++) own[i] = opacity[members[i]];
  return own;
}

function namesIn(part: PartScene, discs: Disc[], naming: Naming, view: Viewport): SVGElement[] {
  const among = part.comparison && isNamed(part.comparison, discs, naming, view);
  return discNames(part.scene, discs, naming, view, among);
}

export class Panel {
  readonly plot: Plot;
  /** What was last drawn. */
  drawn: Drawn | null = null;
  private readonly glyphCloud: GlyphCloud;
  private readonly glyphs = new CentroidGlyphs();
  private readonly rings = svg("g");
  private readonly shares = svg("g");
  private readonly centers = svg("g");
  private readonly names = svg("g");
  private readonly outliers = svg("g", { class: "perclust-outliers" });
  private readonly drawRings = filling(this.rings, usualRings);
  private readonly drawShares = filling(this.shares, linkedShares);
  private readonly drawCenters = filling(this.centers, trueCenters);
  private readonly drawOutliers = filling(this.outliers, outlierMarks);
  private readonly drawNames = filling(this.names, namesIn);
  private readonly ownOpacity = whenChanged(ownOpacity);
  private readonly shadesOf = whenChanged((theme: Theme) => ({ ramp: theme.cloudRamp }));

  constructor(
    private readonly shell: Shell,
    private readonly points: PointPlot,
    private readonly area: PointArea,
    private readonly number: number,
  ) {
    this.plot = area.plot;
    this.glyphCloud = new GlyphCloud(area.plot);
    const annotations = svg("g", { class: "perclust-annotations", "aria-hidden": true });
    annotations.append(this.rings, this.shares, this.centers, this.outliers, this.names);
    area.plot.overlay.append(this.glyphs.group, area.discs.group, annotations, area.region);
  }

  get crowding(): Crowding {
    return this.glyphCloud.crowding;
  }

  /** `selected` is the share of each disc that another view has selected. */
  readonly placeDiscs = whenChanged(
    (
      marks: ScatterMarks,
      { scene, comparison }: PartScene,
      view: Viewport,
      theme: Theme,
      selected: Float32Array | null,
    ): Disc[] => {
      const { discs } = this.area;
      const placed = discs.draw(scene.centroids, view, scene.layout);
      const mixes = mixFacts(marks, scene);
      placed.forEach((disc, i) => {
        if (comparison) disc.facts.splice(0, 1, ...comparisonFacts(comparison, i));
        disc.facts.push(...mixes[i]);
        if (selected) disc.facts.push(["selected", percent(selected[i])]);
        disc.label = `Cluster ${disc.cluster}: ${disc.facts.map((fact) => fact.join(" ")).join(", ")}`;
        disc.panel = this.number;
        attributes(disc.element, { "data-verdict": comparison && verdictOf(comparison, i) });
      });
      const group = comparison && `: ${comparison.heading}, ${counted(comparison.nRows, "row")}`;
      this.plot.name(`Scatterplot${group ?? ""}`);
      this.points.pointer.hide();
      discs.group.classList.toggle("perclust-targets", !isPlain(scene));
      if (isPlain(scene)) this.glyphs.clear();
      else this.glyphs.draw(placed, scene, view, theme, discs.glides);
      if (comparison && !isPlain(scene)) this.glyphs.stack(placed);
      return placed;
    },
  );

  draw({ marks, members }: PartMarks, part: PartScene, placed: Disc[], look: PanelLook): void {
    const { view, theme } = look;
    const { selection, explaining } = this.points;
    const opacity = this.ownOpacity(look.opacity, members);
    const showPoints = this.shell.store.get<boolean>("show_points");
    const shared = { pixelRatio: this.shell.pixelRatio, showPoints, opacity };
    if (marks.channel_values) {
      this.glyphCloud.draw(marks, marks.channel_values, view, { ...shared, theme });
    } else {
      const colors = { dataColors: this.shadesOf(theme), litColors: theme.accent };
      this.area.cloud.draw(marks, view, { ...shared, ...colors });
    }
    this.glyphs.light(selection.active, opacity != null);
    this.drawRings(placed, part.comparison, view);
    this.drawShares(placed, look.linked);
    this.drawCenters(placed, part.scene.layout.moved);
    this.drawNames(part, placed, explaining.names.naming, view);
    this.drawOutliers(marks, part.scene.outliers, view);
    this.outliers.style.display = showPoints ? "" : "none";
    this.drawn = { marks, members, view, opacity };
  }

  /** The pointer is on the rows, or with null has left them. */
  point(at: PointerAt): void {
    const { pointer } = this.points;
    const { drawn } = this;
    if (!at || !drawn) {
      pointer.hide();
      return;
    }
    const cloud = drawn.marks.channel_values ? this.glyphCloud : this.area.cloud;
    if (pointer.ring.parentNode !== this.plot.overlay) this.plot.overlay.append(pointer.ring);
    showRow(this.shell, pointer, cloud.markNear(at.x, at.y), at.event, drawn);
  }

  /** The share of its rows that is lit, or null if nothing is. */
  get litShare(): number | null {
    if (!this.drawn?.opacity) return null;
    const { opacity, marks } = this.drawn;
    let lit = 0;
    let all = 0;
    for (let mark = 0; mark < opacity.length; mark++) {
      const rows = marks.counts?.[mark] ?? 1;
      lit += rows * opacity[mark];
      all += rows * 255;
    }
    return lit / all;
  }
}
