/** Clusters as discs whose area is p(c). */

import { attributes, svg } from "../core/dom";
import type { ClusterMark } from "../core/selection";
import { percent } from "../core/text";
import { type Fact, factsOf } from "../core/tooltip";
import { toPixels, type Viewport } from "../core/viewport";
import type { Centroids, DiscLayout } from "../scenes";

export interface Disc extends ClusterMark {
  element: SVGCircleElement;
  /** Where the cluster's centre is, which a disc that was moved aside is not. */
  center: [number, number];
  radius: number;
  facts: Fact[];
}

/** Pixels to a unit of a disc's size. Discs grow more slowly than the zoom parts them. */
export function discScale(view: Viewport): number {
  return (view.scale * Math.min(view.zoom ** 0.4, 2)) / view.zoom;
}

/** The radius in pixels of a disc of p(c) = 1. */
export function unitRadius(centroids: Centroids, view: Viewport): number {
  return centroids.unit_radius * discScale(view);
}

/** Fits that follow each other within this many milliseconds are the stops of one drag. */
const DRAG_PAUSE = 600;

export class Discs {
  readonly group = svg("g", { class: "perclust-discs" });
  /** Whether the last change was animated. In a drag it is not: the discs would trail the hand. */
  glides = false;
  private discs: Disc[] = [];
  private view: Viewport | null = null;
  private changedAt = Number.NEGATIVE_INFINITY;

  /**
   * Move the discs there are, so that a change of fit animates. A layout sizes them and keeps them
   * apart; without one, small ones go on top.
   */
  draw(centroids: Centroids, view: Viewport, layout?: DiscLayout): Disc[] {
    const now = performance.now();
    this.glides = view === this.view && now - this.changedAt > DRAG_PAUSE;
    if (view === this.view) this.changedAt = now;
    this.group.classList.toggle("perclust-transition", this.glides);
    this.view = view;
    const before = new Map(this.discs.map((disc) => [disc.cluster, disc.element]));
    const unit = unitRadius(centroids, view);
    const scale = discScale(view);
    this.discs = Array.from(centroids.number, (cluster, i) => {
      const center = toPixels(view, centroids.x[i], centroids.y[i]);
      const x = center[0] + scale * (layout?.shift_x[i] ?? 0);
      const y = center[1] - scale * (layout?.shift_y[i] ?? 0);
      const radius = layout ? scale * layout.radius[i] : unit * Math.sqrt(centroids.weight[i]);
      const element = before.get(cluster) ?? svg("circle", { class: "perclust-disc" });
      before.delete(cluster);
      attributes(element, { cx: x, cy: y, r: radius });
      const facts: Fact[] = [
        ["share of rows", percent(centroids.weight[i])],
        ...factsOf(centroids.details, i),
      ];
      const label = `Cluster ${cluster}: ${facts.map((fact) => fact.join(" ")).join(", ")}`;
      return { cluster, element, center, x, y, radius, facts, label };
    });
    for (const element of before.values()) element.remove();
    this.stack();
    return this.discs;
  }

  of(cluster: number): Disc | undefined {
    return this.discs.find((disc) => disc.cluster === cluster);
  }

  /** The disc at a point, or one small enough to miss that is within `reach` of it. */
  near(x: number, y: number, reach: number): Disc | undefined {
    const gap = (disc: Disc): number => Math.hypot(disc.x - x, disc.y - y);
    const close = this.discs.filter((disc) => gap(disc) <= Math.max(disc.radius + 1, reach));
    return close.sort((a, b) => gap(a) - gap(b))[0];
  }

  /** Moving an element cuts its transition short and drops its focus, so move only those hidden. */
  private stack(): void {
    const bySize = this.discs.toSorted((a, b) => b.radius - a.radius);
    bySize.forEach((disc, rank) => {
      const covered = bySize
        .slice(0, rank)
        .some(
          (larger) =>
            Math.hypot(larger.x - disc.x, larger.y - disc.y) < larger.radius + disc.radius &&
            disc.element.compareDocumentPosition(larger.element) & Node.DOCUMENT_POSITION_FOLLOWING,
        );
      if (!disc.element.parentNode || (covered && !disc.element.matches(":focus"))) {
        this.group.append(disc.element);
      }
    });
  }
}
