import "./annotations.css";
import "./channels.css";
import { axesMargins } from "../core/axes";
import { attributes, filling, svg, whenChanged } from "../core/dom";
import { legendEntry } from "../core/legend";
import { noiseControl, withNoise } from "../core/noise";
import { Shell } from "../core/shell";
import { KeptStops } from "../core/stops";
import type { Model } from "../core/store";
import type { Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { widget } from "../core/widget";
import { rowsLit } from "../explain/rows-lit";
import type { RegionFrame } from "../points/lasso";
import { type Lit, PointPlot } from "../points/point-plot";
import type { LinkedSelection, ScatterMarks, ScatterScene } from "../scenes";
import { panelAxes, panelHeadings } from "./backdrop";
import { facetControls, fitControls, pointsControl, zoomControls } from "./controls";
import type { Crowding } from "./crowding";
import { facetKeys, quieted } from "./facets";
import { cornerOf, extentOf, gridFor, HEADING } from "./grid";
import { areaKeys, scatterKeys } from "./keys";
import { Panel } from "./panel";
import { isPlain, marksByPanel, type PartScene, scenesByPanel } from "./parts";
import { PlotControls } from "./plot-controls";
import { Weights } from "./weights";

function keysOf(
  marks: ScatterMarks,
  scene: ScatterScene,
  first: PartScene,
  view: Viewport,
  theme: Theme,
  lit: Lit["by"],
  crowding: Crowding,
): HTMLElement[] {
  const ofDiscs = scene.facets
    ? facetKeys(scene.facets, first, view)
    : areaKeys(scene.layout, Math.max(...scene.centroids.weight), view, "share of rows");
  const keys = scatterKeys(marks, scene, view, theme, lit, crowding, ofDiscs);
  const isSplit = marks.facets && !first.comparison?.isDifference;
  return isSplit ? [legendEntry(`Panels: ${marks.facets?.title}`), ...keys] : keys;
}

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "scatter");
  const { store } = shell;
  const stops = new KeptStops<ScatterScene>(store);
  const points: PointPlot = new PointPlot(shell, "Scatterplot", (at) => made[0].point(at));
  const { plot, selection, explaining } = points;
  /** Every panel that was ever needed. Those not in use are off the stage. */
  const made = [new Panel(shell, points, points.firstArea, 0)];
  const [grids, headings] = [svg("g"), svg("g")];
  plot.backdrop.append(grids, headings);
  shell.addControls([...fitControls(store, stops), ...facetControls(store), noiseControl(store)]);
  points.addSelectors();
  // A saved page has few controls, and need not fold this one away.
  shell.addControls([pointsControl(store)], store.stored ? undefined : shell.more);
  const weights = new Weights(shell);
  const onPlot = new PlotControls(
    shell,
    zoomControls(store, plot, () => made[0].drawn?.view ?? null),
  );

  const marginsOf = whenChanged((marks: ScatterMarks, textScale: number) => ({
    ...axesMargins(marks, textScale),
    ...(marks.facets && { top: Math.round(HEADING * textScale) - 4 }),
  }));
  const gridOf = whenChanged(gridFor);
  const marksOf = whenChanged(marksByPanel);
  const scenesOf = whenChanged(scenesByPanel);
  const quiet = whenChanged(quieted);
  const drawAxes = filling(grids, panelAxes);
  const drawKeys = filling(shell.legend, keysOf);
  const frameOf = whenChanged(
    (marks: ScatterMarks): RegionFrame => ({ ...marks, axes: [marks.x_axis, marks.y_axis] }),
  );
  const panelsFor = whenChanged((count: number): Panel[] => {
    for (let i = made.length; i < count; i++) {
      const area = points.addArea((at) => made[i].point(at));
      made.push(new Panel(shell, points, area, i));
    }
    const [, ...others] = made.map((panel) => panel.plot.area);
    for (const area of others) area.remove();
    plot.area.after(...others.slice(0, count - 1));
    return made.slice(0, count);
  });

  return shell.run(() => {
    const marks = store.record<ScatterMarks>("_marks");
    const { scene } = stops;
    if (scene.marks_id !== marks.id) return false;
    points.unzoomFor(marks.id);
    const style = marks.facets ? store.get<string>("facet_style") : null;
    const isSplit = style === "panels";
    const parts = marksOf(marks, isSplit);
    const scenes = scenesOf(marks, scene, isSplit, store.get("facet_group"));
    const panels = panelsFor(parts.length);
    const theme = style ? quiet(shell.theme) : shell.theme;
    attributes(shell.root, {
      "data-facets": style,
      "data-plain": isPlain(scenes[0].scene) || null,
    });

    const margins = marginsOf(marks, shell.textScale);
    const room = shell.width - margins.left - margins.right;
    const grid = gridOf(marks, panels.length, room, store.get<number>("height"), shell.textScale);
    const whole = extentOf(grid);
    plot.frame(whole.width, whole.height, margins);
    const [view] = panels.map((panel, i) => {
      const [x, y] = cornerOf(grid, i);
      return panel.plot.place(marks, { ...grid, left: margins.left + x, top: margins.top + y });
    });
    drawAxes(marks, grid, view, margins, onPlot.place(whole, margins));

    const sent = store.record<LinkedSelection | null>("_linked");
    const isCurrent = sent?.shares.length === scene.centroids.number.length;
    const linked = isCurrent && !selection.selected.length && !selection.isNarrowed ? sent : null;
    // Its shares of the discs are those of all groups together.
    const filled = style ? null : linked;
    const placed = panels.map((panel, i) =>
      panel.placeDiscs(marks, scenes[i], view, theme, filled?.shares ?? null),
    );
    const { opacity, by } = points.light({
      discs: placed.flat(),
      memberships: scene.memberships,
      count: marks.x.length,
      frame: frameOf(marks),
      view,
      linked: linked?.opacity ?? null,
    });
    const look = { view, theme, opacity, linked: by === "link" ? filled : null };
    panels.forEach((panel, i) => void panel.draw(parts[i], scenes[i], placed[i], look));
    const comparisons = scenes.flatMap(({ comparison }) => comparison ?? []);
    const selected = panels.map((panel) => (isSplit ? panel.litShare : null));
    headings.replaceChildren(...(style ? panelHeadings(comparisons, selected, grid) : []));

    const own = selection.selected.length ? "clusters" : null;
    const lit = filled ? "link" : linked || by === "rows" ? "rows" : own;
    const crowding = panels.find((panel) => panel.crowding)?.crowding ?? null;
    drawKeys(marks, scene, scenes[0], view, theme, lit, crowding);
    weights.draw(scene.channels);
    shell.setStatus(scene.status);
    explaining.draw({
      right: margins.left + whole.width + margins.right,
      listed: scene.centroids,
      count: () => (lit ? rowsLit(opacity, marks.counts ?? 1) : null),
    });
    return true;
  });
}

export default widget(withNoise(render));
