import { widget } from "../core/widget";
import type { ScatterMarks, ScatterScene } from "../scenes";
import "./channels.css";
import { axesMargins, drawAxes } from "../core/axes";
import { whenChanged } from "../core/dom";
import { areaKey, opacityKey } from "../core/legend";
import { noiseControl, withNoise } from "../core/noise";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import type { Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { unitRadius } from "../points/discs";
import { PointPlot } from "../points/point-plot";
import { CentroidGlyphs, type CentroidStyle, sizingOf } from "./centroids";
import { PLAIN } from "./channel-values";
import { scatterControls } from "./controls";
import { GlyphCloud } from "./glyph-cloud";
import { channelKeys } from "./keys";
import { type Drawn, showRow } from "./rows";
import { Weights } from "./weights";

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "scatter");
  const { store } = shell;
  const points: PointPlot = new PointPlot(shell, "Scatterplot", {
    overData: (at) => {
      if (!at || !drawn) return pointer.hide();
      const mark = (drawn.marks.channel_values ? glyphCloud : cloud).markNear(at.x, at.y);
      showRow(shell, pointer, mark, at.event, drawn);
    },
  });
  const { plot, cloud, discs, selection, pointer } = points;
  const glyphCloud = new GlyphCloud(plot);
  const glyphs = new CentroidGlyphs();
  const weights = new Weights(shell);
  let drawn: Drawn | null = null;
  plot.overlay.append(glyphs.group, discs.group, pointer.ring);
  shell.addControls(scatterControls(store, plot, () => drawn?.view ?? null));
  shell.addControls([noiseControl(store)]);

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
      pointer.hide();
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

  return shell.run(() => {
    const marks = store.record<ScatterMarks>("_marks");
    const scene = store.record<ScatterScene>("_scene");
    if (scene.marks_id !== marks.id) return false;
    points.unzoomFor(marks.id);
    const margins = marginsOf(marks);
    const view = plot.layOut(marks, margins);
    axes(plot.backdrop, marks, view, margins);
    const placed = placeDiscs(marks, scene, store.get("centroid_style"), view, shell.theme);
    const opacity = points.light(placed, scene.memberships, marks.x.length);
    const { pixelRatio, theme } = shell;
    const look = { pixelRatio, showPoints: store.get<boolean>("show_points"), opacity };
    if (marks.channel_values)
      glyphCloud.draw(marks, marks.channel_values, view, { ...look, theme });
    else cloud.draw(marks, view, { ...look, dataColors: theme.data, litColors: theme.accent });
    glyphs.light(selection.active, opacity !== null);
    weights.draw(scene.channels);
    shell.setStatus(scene.status);
    drawn = { marks, view, opacity };
    return true;
  });
}

export default widget(withNoise(render));
