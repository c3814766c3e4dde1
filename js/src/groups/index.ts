import { attributes, filling, html, svg, whenChanged } from "../core/dom";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import type { Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { widget } from "../core/widget";
import { labeledCluster } from "../explain/names";
import { rowsLit } from "../explain/rows-lit";
import { PointPlot } from "../points/point-plot";
import type { Centroids, GroupMarks, GroupScene } from "../scenes";
import { crumbs, groupControls } from "./controls";
import { turnByDragging } from "./dragging";
import { addErrorFacts, ErrorLayer } from "./error-layer";
import { beyondCues, colorOf, contourShapes, depthCues } from "./guides";
import type { Layout } from "./joins";
import { groupKeys } from "./keys";
import { drawMisfits, Thumbnails } from "./layers";
import { confusionLines, nameLabels, overlapRings } from "./names";
import { type Drawn, showRow } from "./rows";
import { regionFrame, withNames } from "./scene";
import { projection, turnedCentroids, turnedMarks } from "./turning";
import "./groups.css";

const MARGINS = { left: 1, top: 2, right: 1, bottom: 6 };

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "groups");
  const { store } = shell;
  const points: PointPlot = new PointPlot(shell, "Group map", (at) => {
    if (!at || !drawn) return pointer.hide();
    const pictured = thumbnails.markAt(at.x, at.y);
    const mark = pictured >= 0 ? pictured : cloud.markNear(at.x, at.y);
    showRow(shell, pointer, mark, at.event, drawn);
  });
  const { plot, cloud, discs, pointer, selection, lasso, explaining } = points;
  explaining.names.given = (cluster) => {
    const { named, names } = store.record<GroupScene>("_scene");
    return named ? names[cluster] : null;
  };
  shell.legend.addEventListener("click", (event) => {
    const cluster = labeledCluster(event.target);
    if (cluster != null) selection.click(cluster, event);
  });
  pointer.onLeave = () => shell.redraw(); // an enlarged thumbnail shrinks again
  const thumbnails = new Thumbnails(plot);
  const misfits = plot.addCanvas("misfits");
  const errors = new ErrorLayer(shell, points);
  const keys = html("div", { class: "perclust-map-keys" });
  shell.legend.append(errors.joins.key, keys);
  const trail = html("nav", { class: "perclust-trail", "aria-label": "Levels of the map" });
  const [contours, cues, labels] = [svg("g"), svg("g"), svg("g", { "aria-hidden": true })];
  const [arrows, joins] = [svg("g"), svg("g")];
  const ground = svg("svg", {}, contours, cues, arrows); // clips them to the plot area
  const frame = svg("rect", { class: "perclust-frame" });
  let drawn: Drawn | null = null;
  shell.stage.before(trail);
  plot.backdrop.append(ground, frame);
  plot.overlay.append(
    joins,
    errors.joins.arrows,
    discs.group,
    errors.joins.arcs,
    labels,
    lasso.group,
    pointer.ring,
  );
  const angles = turnByDragging(shell, plot, () => Boolean(drawn?.marks.z));
  shell.addControls(groupControls(store, plot, angles));
  points.addSelectors();

  const namedScene = whenChanged(withNames);
  const frameOf = whenChanged(regionFrame);
  const projectionAt = whenChanged(projection);
  const [turnMarks, turnCentroids] = [whenChanged(turnedMarks), whenChanged(turnedCentroids)];
  const drawContours = filling(contours, contourShapes);
  const drawCues = filling(cues, depthCues);
  const drawArrows = filling(arrows, beyondCues);
  const drawKeys = filling(keys, groupKeys);
  const drawTrail = filling(trail, (scene: GroupScene) => crumbs(store, plot, scene));
  const ringMisfits = whenChanged(drawMisfits);
  const colorTableOf = whenChanged((index: Uint8Array, { palette }: Theme) => ({ palette, index }));
  const placeDiscs = whenChanged(
    (scene: GroupScene, centroids: Centroids, view: Viewport, theme: Theme): Layout => {
      pointer.hide();
      const placed = discs.draw(centroids, view);
      for (const disc of placed) {
        disc.element.style.setProperty("--perclust-color", colorOf(scene, theme, disc.cluster));
        if (scene.errors) addErrorFacts(disc, scene.errors);
      }
      joins.replaceChildren(...confusionLines(scene, placed));
      const names = nameLabels(scene, placed, view);
      labels.replaceChildren(...overlapRings(scene, placed), ...names.elements);
      return { discs: placed, nameBoxes: names.boxes, view };
    },
  );

  return shell.run(() => {
    const sent = store.record<GroupMarks>("_marks");
    const scene = namedScene(store.record("_scene"), explaining.names.naming);
    if (scene.marks_id !== sent.id) return false;
    points.unzoomFor(sent.id);
    const { theme, pixelRatio } = shell;
    const [turn, tilt] = angles();
    const project = projectionAt(turn, tilt);
    const marks = turnMarks(sent, project);
    const view = plot.layOut(sent, MARGINS);
    const [showContours, showMisfits, showImages] = ["contours", "misfits", "images"].map((name) =>
      store.get<boolean>(`show_${name}`),
    );
    for (const part of [ground, frame])
      attributes(part, { width: view.width, height: view.height });
    attributes(contours, { display: showContours ? null : "none" });
    attributes(cues, { display: marks.z ? null : "none" });
    drawArrows(marks, view, theme);
    drawContours(scene, view, theme);
    if (marks.z) drawCues(marks, scene, project, view, theme);
    const layout = placeDiscs(scene, turnCentroids(scene, project), view, theme);
    const { opacity, by } = points.light({
      discs: layout.discs,
      memberships: scene.memberships,
      count: marks.x.length,
      frame: frameOf(sent),
      view,
      linked: store.record("_linked"),
      passing: errors.passing(scene, marks.x.length),
    });
    const colors = colorTableOf(marks.color, theme);
    // Under a selection the other rows turn grey, so that colour is left to the lit ones.
    const dataColors = opacity ? theme.data : colors;
    cloud.draw(marks, view, {
      pixelRatio,
      showPoints: true,
      dataColors,
      litColors: colors,
      opacity,
    });
    const look = { ratio: pixelRatio, theme, visible: showImages, opacity, pointed: pointer.mark };
    thumbnails.draw(marks, view, look);
    errors.draw(scene, marks, layout, opacity);
    misfits.hidden = !showMisfits;
    if (showMisfits) ringMisfits(misfits, marks, view, pixelRatio, theme);

    discs.group.classList.toggle("perclust-pictured", showImages && marks.thumbnails != null);
    plot.area.classList.toggle("perclust-turning", marks.z != null);
    drawTrail(scene);
    drawKeys(scene, sent, view, theme, showContours, showMisfits, store.get("show_errors"));
    shell.setStatus(scene.status);
    const isSelected = by === "link" || selection.isNarrowed || selection.selected.length > 0;
    explaining.draw({
      right: MARGINS.left + view.width + MARGINS.right,
      listed: scene.errors ? undefined : scene.centroids,
      stored: errors.storedPanel(),
      count: () => (isSelected ? rowsLit(opacity, marks.counts ?? 1) : null),
    });
    drawn = { marks, scene, view };
    return true;
  });
}

export default widget(render);
