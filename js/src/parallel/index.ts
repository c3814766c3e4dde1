import { html, whenChanged } from "../core/dom";
import { legendEntry, opacityKey } from "../core/legend";
import { noiseControl, withNoise } from "../core/noise";
import { Selection } from "../core/selection";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import { css, type Theme } from "../core/theme";
import { widget } from "../core/widget";
import type { ParallelScene } from "../scenes";
import "./parallel.css";
import { categoryColor } from "../core/theme";
import { clusterColors, columnColors, densityColors, plainColors } from "./color-tables";
import { type Coloring, coloringOf, showsClusters } from "./coloring";
import { bandName, clearButton, parallelControls } from "./controls";
import { ClusterKey, columnKey } from "./keys";
import { lighting } from "./lighting";
import { ParallelPlot } from "./plot";
import { Pointing } from "./pointing";
import type { ColorTable } from "./raster";
import type { Mode, TransferPoint } from "./scene";
import { State } from "./state";
import { showStatus } from "./status";
import { TransferEditor } from "./transfer";

function colorTableFor(
  theme: Theme,
  scene: ParallelScene,
  by: Coloring,
  points: TransferPoint[],
): ColorTable {
  if (typeof by !== "string") return columnColors(theme, by);
  if (by === "density" && scene.density) return densityColors(theme, scene.density, points);
  return by === "cluster" ? clusterColors(theme, scene.fit.labels) : plainColors(theme.summary);
}

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "parallel");
  const { store } = shell;
  const state = new State(shell);
  const plot = new ParallelPlot(state);
  shell.root.addEventListener("keydown", ({ key }) => {
    if (key === "Escape" && state.brushes.length) state.set({ brushes: [] });
  });
  const selection = new Selection(shell);
  const pointing = new Pointing(state, selection, plot.ground);
  const clusterKey = new ClusterKey(shell, selection, (c, at) => pointing.describe(c, at));
  const editor = new TransferEditor(state);
  const otherKeys = html("div", { class: "perclust-keys" });
  plot.highlights.append(pointing.line);
  shell.legend.append(clusterKey.element, editor.element, otherKeys);
  shell.addControls(parallelControls(state));
  shell.addControls([noiseControl(store)]);
  const clear = clearButton(state);
  clear.element.dataset.export = "skip";
  shell.addControls([clear], shell.legend);

  const [settled, previewed] = [lighting(), lighting()];
  const allRows = whenChanged((length: number) => new Uint32Array(length).map((_, row) => row));
  const colorTableOf = whenChanged(colorTableFor);
  const [faintColors, accentColors] = [whenChanged(plainColors), whenChanged(plainColors)];
  const singleColors = whenChanged((theme: Theme, c: number) =>
    plainColors(categoryColor(theme, c)),
  );
  const drawClusterKey = whenChanged(clusterKey.draw.bind(clusterKey));
  const drawKeys = whenChanged((theme: Theme, by: Coloring, band: string, soft: boolean) => {
    otherKeys.replaceChildren(
      ...(band ? [legendEntry("Band", band)] : []),
      ...(typeof by === "string" ? [] : [columnKey(theme, by)]),
      ...(soft ? [opacityKey(css(theme.data))] : []),
    );
  });

  return shell.run(() => {
    const { marks, scene, brushes } = state;
    if (scene.marks_id !== marks.id) return false;
    const { theme, pixelRatio } = shell;
    const { fit } = scene;
    const mode = store.get<Mode>("mode");
    const banded = mode === "bands";
    const by = coloringOf(state);
    const layout = plot.layout(mode === "bundles" ? scene.fields : null);
    selection.decorate(drawClusterKey(showsClusters(state) ? fit.bands : null, theme, banded));
    editor.draw(theme, by === "density" ? scene.density : null);
    drawKeys(
      theme,
      by,
      banded ? bandName(store.get("quantiles")) : "",
      showsClusters(state) && fit.beta !== null,
    );

    const { selected, active } = selection;
    const linked = store.record<Uint8Array | null>("_linked");
    const chosen = settled(marks, fit, selected, brushes, linked);
    const lit =
      active.length > selected.length ? previewed(marks, fit, active, brushes, linked) : chosen;
    plot.bands.draw(layout, banded ? fit.bands : null, theme, active, lit !== null);

    const colors = colorTableOf(theme, scene, by, state.transfer);
    // One cluster's lines all take its colour, also those that more probably belong to another.
    const alone = by === "cluster" && active.length === 1 ? singleColors(theme, active[0]) : colors;
    const litColors = by === "plain" ? accentColors(theme.accent) : alone;
    const every = { layout, axes: marks.axes, rows: allRows(fit.labels.length), opacity: null };
    const litDone = plot.lit.draw(lit && { ...every, ...lit, colors: litColors }, pixelRatio);
    const context = lit && !banded ? { ...every, colors: faintColors(theme.data) } : null;
    const contextDone = plot.context.draw(context, pixelRatio, !litDone);
    const linesDone = plot.lines.draw(lit || banded ? null : { ...every, colors }, pixelRatio);

    const rows = chosen?.rows ?? (banded ? null : every.rows);
    pointing.follow({ layout, bands: banded, rows, opacity: chosen?.opacity ?? null });
    showStatus(state, layout, chosen?.count ?? 0);
    const complete = litDone && contextDone && linesDone && !plot.transition.moving;
    if (!complete) shell.redraw();
    return complete;
  });
}

export default widget(withNoise(render));
