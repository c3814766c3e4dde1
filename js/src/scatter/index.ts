import "./channels.css";
import { axesMargins, drawAxes } from "../core/axes";
import { Cloud } from "../core/cloud";
import { Discs, unitRadius } from "../core/discs";
import { whenChanged } from "../core/dom";
import { areaKey, opacityKey } from "../core/legend";
import { membershipOf } from "../core/memberships";
import { Plot } from "../core/plot";
import { followPointer } from "../core/pointing";
import { Selection } from "../core/selection";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import { brief, counted, setAsideNote } from "../core/text";
import type { Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { CentroidGlyphs, type CentroidStyle, sizingOf } from "./centroids";
import { PLAIN } from "./channel-values";
import { scatterControls } from "./controls";
import { GlyphCloud } from "./glyph-cloud";
import { channelKeys } from "./keys";
import { type Drawn, RowTooltip } from "./rows";
import type { ScatterMarks, ScatterScene } from "./scene";
import { Weights } from "./weights";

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
  const glyphCloud = new GlyphCloud(plot);
  const discs = new Discs();
  const glyphs = new CentroidGlyphs();
  const selection = new Selection(shell);
  const rows = new RowTooltip(shell, (x, y) =>
    (drawn?.marks.channel_values ? glyphCloud : cloud).markNear(x, y),
  );
  const weights = new Weights(shell);
  let drawn: Drawn | null = null;
  plot.overlay.append(glyphs.group, discs.group, rows.ring);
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
  const placeDiscs = whenChanged(
    (
      marks: ScatterMarks,
      scene: ScatterScene,
      style: CentroidStyle,
      view: Viewport,
      theme: Theme,
    ) => {
      const { centroids } = scene;
      const heaviest = Math.max(...centroids.weight);
      const placed = discs.draw(centroids, view);
      const plain = !scene.channel_values && style === "area";
      rows.hide();
      discs.group.classList.toggle("perclust-targets", !plain);
      if (plain) {
        glyphs.clear();
        shell.legend.replaceChildren(areaKey(heaviest, unitRadius(centroids, view)), opacityKey());
      } else {
        const channelValues = scene.channel_values ?? PLAIN;
        const sizing = sizingOf(centroids, channelValues, style, view);
        glyphs.draw(placed, centroids.weight, channelValues, sizing, view, theme);
        shell.legend.replaceChildren(...channelKeys(marks, heaviest, sizing, view, theme));
      }
      return placed;
    },
  );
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
    selection.decorate(placeDiscs(marks, scene, store.get("centroid_style"), view, shell.theme));

    const { active } = selection;
    const linked = store.record<Uint8Array | null>("_linked");
    const own = active.length ? opacityOf(scene, JSON.stringify(active), marks.x.length) : null;
    const opacity = own ?? (linked?.length === marks.x.length ? linked : null);
    const { pixelRatio, theme } = shell;
    const look = { pixelRatio, showPoints: store.get<boolean>("show_points"), opacity };
    if (marks.channel_values)
      glyphCloud.draw(marks, marks.channel_values, view, { ...look, theme });
    else cloud.draw(marks, view, { ...look, dataColors: theme.data, litColors: theme.accent });
    glyphs.light(active, opacity !== null);
    weights.draw(scene.channels);
    discs.group.classList.toggle("perclust-lit", opacity !== null);
    shell.setStatus(statusOf(marks, scene), setAsideNote(marks.set_aside));
    drawn = { marks, view, opacity };
    return true;
  });
}

export default { render };
