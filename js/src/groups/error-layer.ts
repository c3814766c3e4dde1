/** All that a map draws of a classifier's errors, and the rows that they select. */
import { whenChanged } from "../core/dom";
import type { Shell } from "../core/shell";
import { percent, whole } from "../core/text";
import type { Disc } from "../points/discs";
import { HINT, type PointPlot } from "../points/point-plot";
import type { ErrorPanel, Errors, GroupScene, Panel } from "../scenes";
import { isSameKind, marksOf } from "./errors";
import { Joins, type Layout } from "./joins";
import { drawCrosses } from "./layers";
import type { SeenMarks } from "./turning";

const ERROR_HINT =
  "Click a red arrow to see those errors, and what sets them apart. " +
  "Point at a class to see what it is confused with.";

export class ErrorLayer {
  readonly joins: Joins;
  private readonly canvas: HTMLCanvasElement;
  private readonly cross = whenChanged(drawCrosses);
  private readonly marksOf = whenChanged((errors: Errors, kinds: string, count: number) =>
    marksOf(errors, JSON.parse(kinds), count),
  );

  constructor(
    private readonly shell: Shell,
    private readonly points: PointPlot,
  ) {
    this.canvas = points.plot.addCanvas("errors");
    this.joins = new Joins(shell, points.selection);
    this.joins.onEnter = () => {
      points.pointer.hide();
      points.selection.preview(null);
    };
  }

  /** The marks with the selected errors, and with the previewed ones; null if there are neither. */
  passing({ errors }: GroupScene, count: number): Uint8Array | null {
    const { selected, previewed } = this.joins;
    const { selection } = this.points;
    // Under another selection, a preview would show only what that leaves of it.
    const isFree = selected.length > 0 || !(selection.selected.length || selection.isNarrowed);
    const kinds = previewed && isFree ? [...selected, previewed] : selected;
    return errors ? this.marksOf(errors, JSON.stringify(kinds), count) : null;
  }

  draw(
    scene: GroupScene,
    marks: SeenMarks,
    layout: Layout,
    opacity: ArrayLike<number> | null,
  ): void {
    const { store, pixelRatio, theme } = this.shell;
    const { errors } = scene;
    const { panel } = this.points.explaining;
    panel.storedHint = errors?.count.length ? ERROR_HINT : null;
    panel.hint = panel.storedHint ?? HINT;
    this.points.plot.area.classList.toggle("perclust-with-errors", Boolean(errors?.count.length));
    this.joins.draw(scene, layout);
    this.canvas.hidden = errors == null || !store.get("show_errors");
    if (errors == null || this.canvas.hidden) return;
    this.cross(this.canvas, marks, errors.mark, opacity, layout.view, pixelRatio, theme);
  }

  /** A saved page's panel, if one kind of error is all that is selected. */
  storedPanel(): Panel | null {
    const { store } = this.shell;
    const [kind, ...more] = this.joins.selected;
    const { selection } = this.points;
    const isNarrowedBy = ([option, empty]: [string, unknown]): boolean =>
      option !== "selected_errors" && JSON.stringify(store.get(option)) !== JSON.stringify(empty);
    const isMixed =
      selection.selected.length || Object.entries(selection.narrowing).some(isNarrowedBy);
    if (store.stored == null || !kind || more.length || isMixed) return null;
    const panels = store.record<ErrorPanel[] | null>("_error_panels");
    return panels?.find((each) => isSameKind(each.kind, kind))?.panel ?? null;
  }
}

/** For a class's tooltip. */
export function addErrorFacts({ cluster, facts }: Disc, errors: Errors): void {
  const [all, missed] = [errors.n_true[cluster], errors.n_missed[cluster]];
  facts.push(["true rows", whole(all)]);
  if (all) facts.push(["missed", `${whole(missed)} (${percent(missed / all)})`]);
}
