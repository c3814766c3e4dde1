import { axesMargins, drawAxes } from "../core/axes";
import { Cloud } from "../core/cloud";
import { type Centroids, Discs, unitRadius } from "../core/discs";
import { whenChanged } from "../core/dom";
import { areaKey, opacityKey } from "../core/legend";
import { membershipOf } from "../core/memberships";
import { Plot } from "../core/plot";
import { followPointer } from "../core/pointing";
import { Selection } from "../core/selection";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import { brief, counted, setAsideNote } from "../core/text";
import type { Viewport } from "../core/viewport";
import { scatterControls } from "./controls";
import { type Drawn, RowTooltip } from "./rows";
import type { ScatterMarks, ScatterScene } from "./scene";

function statusOf(marks: ScatterMarks, scene: ScatterScene): string[] {
  const remaining = scene.centroids.number.length;
  const clusters = counted(scene.n_clusters, "cluster");
  return [
    counted(marks.n_shown, "row"),
    remaining < scene.n_clusters ? `${remaining} of ${clusters} remain` : clusters,
    `rate ${scene.rate.toFixed(2)} bits`,
    `distortion ${brief(scene.distortion)}`,
  ];
}

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "scatter");
  const { store } = shell;
  const plot = new Plot(shell, "Scatterplot");
  const cloud = new Cloud(plot);
  const discs = new Discs();
  const selection = new Selection(shell);
  const rows = new RowTooltip(shell, cloud);
  let drawn: Drawn | null = null;
  plot.overlay.append(discs.group, rows.ring);
  shell.addControls(scatterControls(store, plot, () => drawn?.view ?? null));
  followPointer({
    shell,
    plot,
    discs,
    selection,
    overData: (at) => (at && drawn ? rows.point(at, drawn) : rows.hide()),
  });

  const unzoom = whenChanged((_marksId: number) => plot.resetZoom());
  const marginsOf = whenChanged(axesMargins);
  const axes = whenChanged(drawAxes);
  const placeDiscs = whenChanged((centroids: Centroids, view: Viewport) => {
    rows.hide();
    const areas = areaKey(Math.max(...centroids.weight), unitRadius(centroids, view));
    shell.legend.replaceChildren(areas, opacityKey());
    return discs.draw(centroids, view);
  });
  const opacityOf = whenChanged((scene: ScatterScene, clusters: string, count: number) =>
    membershipOf(scene.memberships, JSON.parse(clusters), count),
  );

  return shell.run(() => {
    const marks = store.record<ScatterMarks>("_marks");
    const scene = store.record<ScatterScene>("_scene");
    if (scene.marks_id !== marks.id) return false;
    unzoom(marks.id);
    const margins = marginsOf(marks);
    const view = plot.layOut(marks, margins);
    axes(plot.backdrop, marks, view, margins);
    selection.decorate(placeDiscs(scene.centroids, view));

    const { active } = selection;
    const linked = store.record<Uint8Array | null>("_linked");
    const own = active.length ? opacityOf(scene, JSON.stringify(active), marks.x.length) : null;
    const opacity = own ?? (linked?.length === marks.x.length ? linked : null);
    cloud.draw(marks, view, {
      pixelRatio: shell.pixelRatio,
      showPoints: store.get("show_points"),
      dataInk: shell.theme.data,
      litInk: shell.theme.accent,
      opacity,
    });
    discs.group.classList.toggle("perclust-lit", opacity !== null);
    shell.setStatus(statusOf(marks, scene), setAsideNote(marks.set_aside));
    drawn = { marks, view, opacity };
    return true;
  });
}

export default { render };
