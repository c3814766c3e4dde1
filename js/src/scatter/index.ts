import "./annotations.css";
import "./channels.css";
import { axesMargins, drawAxes } from "../core/axes";
import { filling, svg, whenChanged } from "../core/dom";
import { noiseControl, withNoise } from "../core/noise";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import { percent } from "../core/text";
import type { Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { widget } from "../core/widget";
import { rowsLit } from "../explain/explaining";
import type { Disc } from "../points/discs";
import type { RegionFrame } from "../points/lasso";
import { PointPlot } from "../points/point-plot";
import type { LinkedSelection, ScatterMarks, ScatterScene } from "../scenes";
import { leaders, linkedShares, outlierMarks } from "./annotations";
import { CentroidGlyphs } from "./centroids";
import { fitControls, pointsControl, zoomControls } from "./controls";
import { mixFacts } from "./disc-facts";
import { discNames } from "./disc-names";
import { GlyphCloud } from "./glyph-cloud";
import { scatterKeys } from "./keys";
import { PlotControls } from "./plot-controls";
import { type Drawn, showRow } from "./rows";
import { Weights } from "./weights";

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "scatter");
  const { store } = shell;
  const points: PointPlot = new PointPlot(shell, "Scatterplot", (at) => {
    if (!at || !drawn) return pointer.hide();
    const mark = (drawn.marks.channel_values ? glyphCloud : cloud).markNear(at.x, at.y);
    showRow(shell, pointer, mark, at.event, drawn);
  });
  const { plot, cloud, discs, selection, pointer, lasso, explaining } = points;
  const glyphCloud = new GlyphCloud(plot);
  const glyphs = new CentroidGlyphs();
  let drawn: Drawn | null = null;
  const [shares, lines, names] = [svg("g"), svg("g"), svg("g")];
  const outliers = svg("g", { class: "perclust-outliers" });
  const annotations = svg("g", { class: "perclust-annotations", "aria-hidden": true });
  annotations.append(shares, lines, outliers, names);
  plot.overlay.append(glyphs.group, discs.group, annotations, lasso.group, pointer.ring);
  shell.addControls([...fitControls(store), noiseControl(store)]);
  points.addSelectors();
  // A saved page has few controls, and need not fold this one away.
  shell.addControls([pointsControl(store)], store.stored ? undefined : shell.more);
  const weights = new Weights(shell);
  const onPlot = new PlotControls(
    shell,
    zoomControls(store, plot, () => drawn?.view ?? null),
  );

  const marginsOf = whenChanged(axesMargins);
  const axes = whenChanged(drawAxes);
  const shadesOf = whenChanged((theme: Theme) => ({ ramp: theme.cloudRamp }));
  const drawKeys = filling(shell.legend, scatterKeys);
  const drawShares = filling(shares, linkedShares);
  const drawOutliers = filling(outliers, outlierMarks);
  const drawNames = filling(names, discNames);
  const frameOf = whenChanged(
    (marks: ScatterMarks): RegionFrame => ({ ...marks, axes: [marks.x_axis, marks.y_axis] }),
  );
  const placeDiscs = whenChanged(
    (
      marks: ScatterMarks,
      scene: ScatterScene,
      view: Viewport,
      theme: Theme,
      selected: Float32Array | null,
    ): Disc[] => {
      const placed = discs.draw(scene.centroids, view, scene.layout);
      const mixes = mixFacts(marks, scene);
      placed.forEach((disc, i) => {
        const facts = mixes[i];
        if (selected) facts.push(["selected", percent(selected[i])]);
        disc.facts.push(...facts);
        disc.label = [disc.label, ...facts.map((fact) => fact.join(" "))].join(", ");
      });
      const plain = !scene.channel_values && scene.layout.style === "area";
      pointer.hide();
      discs.group.classList.toggle("perclust-targets", !plain);
      if (plain) glyphs.clear();
      else glyphs.draw(placed, scene, view, theme);
      return placed;
    },
  );

  return shell.run(() => {
    const marks = store.record<ScatterMarks>("_marks");
    const scene = store.record<ScatterScene>("_scene");
    if (scene.marks_id !== marks.id) return false;
    points.unzoomFor(marks.id);
    const { pixelRatio, theme } = shell;
    const margins = marginsOf(marks);
    const view = plot.layOut(marks, margins);
    axes(plot.backdrop, marks, view, margins, onPlot.place(view, margins));

    const sent = store.record<LinkedSelection | null>("_linked");
    const isCurrent = sent?.shares.length === scene.centroids.number.length;
    const linked = isCurrent && !selection.selected.length && !selection.isNarrowed ? sent : null;
    const placed = placeDiscs(marks, scene, view, theme, linked?.shares ?? null);
    const { opacity, by } = points.light({
      discs: placed,
      memberships: scene.memberships,
      count: marks.x.length,
      frame: frameOf(marks),
      view,
      linked: linked?.opacity ?? null,
    });
    const showPoints = store.get<boolean>("show_points");
    const look = { pixelRatio, showPoints, opacity };
    if (marks.channel_values)
      glyphCloud.draw(marks, marks.channel_values, view, { ...look, theme });
    else cloud.draw(marks, view, { ...look, dataColors: shadesOf(theme), litColors: theme.accent });
    glyphs.light(selection.active, opacity != null);

    drawShares(placed, by === "link" ? linked : null);
    lines.replaceChildren(...leaders(placed, selection.active));
    drawNames(scene, placed, explaining.names.naming, view);
    drawOutliers(marks, scene.outliers, view);
    outliers.style.display = showPoints ? "" : "none";
    const own = selection.selected.length ? "clusters" : null;
    const lit = linked ? "link" : by === "rows" ? by : own;
    drawKeys(marks, scene, view, theme, lit, glyphCloud.crowding);
    weights.draw(scene.channels);
    shell.setStatus(scene.status);
    explaining.draw({
      right: margins.left + view.width + margins.right,
      count: () => (lit ? rowsLit(opacity, marks.counts ?? 1) : null),
    });
    drawn = { marks, view, opacity };
    return true;
  });
}

export default widget(withNoise(render));
