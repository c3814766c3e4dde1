import { html, whenChanged } from "../core/dom";
import { legendEntry, opacityKey } from "../core/legend";
import { noiseControl, withNoise } from "../core/noise";
import { Selection } from "../core/selection";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import { css, type Theme } from "../core/theme";
import { widget } from "../core/widget";
import { Explaining } from "../explain/explaining";
import type { ParallelScene } from "../scenes";
import "./parallel.css";
import { categoryColor } from "../core/theme";
import { clusterColors, columnColors, densityColors, plainColors } from "./color-tables";
import { type Coloring, coloringOf, showsClusters } from "./coloring";
import { clearButton, parallelControls } from "./controls";
import { correlationKey, gapCorrelations } from "./correlations";
import { extremePaths, litOutliers, outlierPaths, shadeOutliers } from "./crisp";
import { type Extremes, extremesOf } from "./extremes";
import { bandKey, ClusterKey, columnKey, linkedKey, outlierKey } from "./keys";
import { lighting, opacityOfAll } from "./lighting";
import { ParallelPlot } from "./plot";
import { Pointing } from "./pointing";
import type { ColorTable } from "./raster";
import type { Mode, TransferPoint } from "./scene";
import { State } from "./state";
import { showStatus } from "./status";
import { drawStripes, stripesOf } from "./stripes";
import { TransferEditor } from "./transfer";

const HINT = "Click a cluster, or drag along an axis, to see what sets those rows apart.";
/** In pixels. The panel goes beside the plot only if that leaves each axis plenty of room. */
const PANEL_WIDTH = 400;
const AXIS_ROOM = 160;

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
  const explaining = new Explaining(shell, selection, HINT);
  const { names, filters } = explaining;
  const pointing = new Pointing(state, selection, plot.ground, names);
  const clusterKey = new ClusterKey(shell, selection, (c, at) => pointing.describe(c, at));
  const editor = new TransferEditor(state);
  const otherKeys = html("div", { class: "perclust-keys" });
  plot.highlights.append(pointing.line);
  shell.legend.append(clusterKey.element, editor.element, otherKeys);
  const controls = parallelControls(state);
  shell.addControls(controls.main);
  shell.addControls(controls.more, shell.more);
  shell.addControls([noiseControl(store), filters.searchControl()]);
  const clear = clearButton(state);
  clear.element.dataset.export = "skip";
  shell.addControls([clear], shell.legend);

  const [settled, previewed] = [lighting(), lighting()];
  const shared = whenChanged(opacityOfAll);
  const allRows = whenChanged((length: number) => new Uint32Array(length).map((_, row) => row));
  const colorTableOf = whenChanged(colorTableFor);
  const [faintColors, accentColors] = [whenChanged(plainColors), whenChanged(plainColors)];
  const singleColors = whenChanged((theme: Theme, c: number) =>
    plainColors(categoryColor(theme, c)),
  );
  const drawClusterKey = whenChanged(clusterKey.draw.bind(clusterKey));
  const extremesFor = whenChanged((by: Coloring) => (typeof by === "string" ? [] : extremesOf(by)));
  const stripesFor = whenChanged(stripesOf);
  const fillBlocks = whenChanged((...parts: Parameters<typeof drawStripes>) =>
    plot.stripes.replaceChildren(...drawStripes(...parts)),
  );
  const farInside = whenChanged(litOutliers);
  const drawOutliers = whenChanged((...parts: Parameters<typeof outlierPaths>) => {
    const paths = outlierPaths(...parts);
    plot.outliers.replaceChildren(...paths);
    return paths;
  });
  const shade = whenChanged(shadeOutliers);
  const drawExtremes = whenChanged((...parts: Parameters<typeof extremePaths>) =>
    plot.extremes.replaceChildren(...extremePaths(...parts)),
  );
  const drawKeys = whenChanged(
    (
      theme: Theme,
      by: Coloring,
      extremes: Extremes[],
      quantiles: string | null,
      soft: boolean,
      borrowed: boolean,
      nOutliers: number,
      correlation: string,
    ) => {
      otherKeys.replaceChildren(
        ...(typeof by === "string" ? [] : [columnKey(theme, by, extremes)]),
        ...(quantiles ? [bandKey(theme, JSON.parse(quantiles))] : []),
        ...(soft ? [opacityKey(css(theme.data))] : []),
        ...(borrowed ? [linkedKey(theme)] : []),
        ...(nOutliers ? [outlierKey(nOutliers)] : []),
        ...(correlation ? [legendEntry("ρ", correlation)] : []),
      );
    },
  );

  return shell.run(() => {
    const { marks, scene, brushes } = state;
    if (scene.marks_id !== marks.id) return false;
    const { theme, pixelRatio } = shell;
    const { fit } = scene;
    const mode = store.get<Mode>("mode");
    const banded = mode === "bands";
    const by = coloringOf(state);
    const isWide =
      shell.fullWidth - PANEL_WIDTH >= Math.max(marks.axes.length, 4) * AXIS_ROOM * shell.textScale;
    shell.aside = isWide && store.get("show_panel") && store.stored == null ? PANEL_WIDTH : 0;
    const layout = plot.layout(mode === "bundles" ? scene.fields : null);
    const { selected, active } = selection;
    const { axes, outlierAxes } = state;
    const linked = store.record<Uint8Array | null>("_linked");
    const passing = filters.passing(fit.labels.length);
    const chosen = settled(axes, fit, selected, brushes, linked, passing);
    const isPreviewed = active.length > selected.length;
    const lit = isPreviewed ? previewed(axes, fit, active, brushes, linked, passing) : chosen;
    const borrowed = Boolean(linked) && lit?.opacity === linked;
    const isOwn = selected.length > 0 || brushes.length > 0 || passing != null;
    store.share(() => (chosen && isOwn ? shared(chosen, fit.labels.length) : null));
    // A column's colours are on the lines, so with one the lines are in sight in every mode.
    const byColumn = typeof by !== "string";
    const lined = !banded || byColumn;
    // Clusters give up their colours where those would be taken for a column's, or for the accent.
    const neutral = byColumn || borrowed;
    const extremes = extremesFor(by);
    const clusters = showsClusters(state) ? fit.bands : null;
    selection.decorate(drawClusterKey(clusters, names.naming, theme, banded, neutral));
    editor.draw(theme, by === "density" ? scene.density : null);

    drawKeys(
      theme,
      by,
      extremes,
      banded && (!neutral || selected.length) ? JSON.stringify(store.get("quantiles")) : null,
      clusters != null && fit.beta != null,
      borrowed && !byColumn,
      scene.outliers.count,
      correlationKey(gapCorrelations(marks, layout)),
    );
    const look = { theme, active, lit: lit != null, neutral };
    plot.bands.draw(layout, banded ? fit.bands : null, look);

    const colors = colorTableOf(theme, scene, by, state.transfer);
    // One cluster's lines all take its colour, also those that more probably belong to another.
    const alone = by === "cluster" && active.length === 1 ? singleColors(theme, active[0]) : colors;
    const accented = by === "plain" || (borrowed && !byColumn);
    const litColors = accented ? accentColors(theme.accent) : alone;
    const every = { layout, axes, rows: allRows(fit.labels.length), opacity: null };
    const litDone = plot.lit.draw(lit && { ...every, ...lit, colors: litColors }, pixelRatio);
    const context = lit && lined ? { ...every, colors: faintColors(theme.data) } : null;
    const contextDone = plot.context.draw(context, pixelRatio, !litDone);
    const linesDone = plot.lines.draw(lit || !lined ? null : { ...every, colors }, pixelRatio);
    plot.lines.canvas.toggleAttribute(
      "data-receding",
      extremes.some(({ kind }) => kind === "lowest" || kind === "highest"),
    );
    fillBlocks(layout, stripesFor(axes, lined && by !== "density" ? colors : null));
    plot.stripes.toggleAttribute("data-receding", lit != null);
    drawExtremes(layout, axes, extremes, colors, lit);
    const outliers = drawOutliers(layout, outlierAxes);
    shade(outliers, lit && farInside(scene, outlierAxes, active, brushes, lit));

    const rows = chosen?.rows ?? (lined ? every.rows : null);
    pointing.follow({ layout, bands: banded, rows, opacity: chosen?.opacity ?? null });
    showStatus(state, layout, chosen?.count ?? null, selection.isNarrowed);
    explaining.draw({
      right: shell.width,
      isBrushed: brushes.length > 0,
      count: () => chosen && Math.round((chosen.count * marks.n_shown) / fit.labels.length),
    });
    const complete = litDone && contextDone && linesDone && !plot.transition.moving;
    if (!complete) shell.redraw();
    return complete;
  });
}

export default widget(withNoise(render));
