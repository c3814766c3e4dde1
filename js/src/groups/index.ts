import { Cloud } from "../core/cloud";
import { type Centroids, type Disc, Discs } from "../core/discs";
import { attributes, html, svg, whenChanged } from "../core/dom";
import { membershipOf } from "../core/memberships";
import { Plot } from "../core/plot";
import { followPointer } from "../core/pointing";
import { Selection } from "../core/selection";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import type { Theme } from "../core/theme";
import type { Viewport } from "../core/viewport";
import { crumbs, groupControls } from "./controls";
import { turnByDragging } from "./dragging";
import { colorOf, contourShapes, depthCues } from "./guides";
import { groupKeys } from "./keys";
import { drawMisfits, Thumbnails } from "./layers";
import { nameLabels, overlapRings } from "./names";
import { type Drawn, RowTooltip } from "./rows";
import { clusterTitle, type GroupMarks, type GroupScene } from "./scene";
import { projection, turnedCentroids, turnedMarks } from "./turning";
import "./groups.css";

const MARGINS = { left: 1, top: 2, right: 1, bottom: 6 };

/** A step that fills an element, and runs only when its arguments change. */
function filling<A extends unknown[]>(
  element: Element,
  children: (...inputs: A) => (Node | string)[],
): (...inputs: A) => void {
  return whenChanged((...inputs: A) => element.replaceChildren(...children(...inputs)));
}

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "groups");
  const { store } = shell;
  const plot = new Plot(shell, "Group map");
  const cloud = new Cloud(plot);
  const thumbnails = new Thumbnails(plot);
  const misfits = plot.addCanvas("misfits");
  const discs = new Discs();
  const selection = new Selection(shell);
  const rows = new RowTooltip(shell);
  const trail = html("nav", { class: "perclust-trail", "aria-label": "Levels of the map" });
  const [contours, cues, labels] = [svg("g"), svg("g"), svg("g", { "aria-hidden": true })];
  const ground = svg("svg", {}, contours, cues); // clips them to the plot area
  const frame = svg("rect", { class: "perclust-frame" });
  let drawn: Drawn | null = null;
  shell.stage.before(trail);
  plot.backdrop.append(ground, frame);
  plot.overlay.append(discs.group, labels, rows.ring);
  const angles = turnByDragging(shell, plot, () => Boolean(drawn?.marks.z));
  shell.addControls(groupControls(store, plot, angles));
  followPointer({
    shell,
    plot,
    discs,
    selection,
    heading: (cluster) => clusterTitle(store.record("_scene"), cluster),
    overData: (at) => {
      if (!at || !drawn) return rows.hide();
      const pictured = thumbnails.markAt(at.x, at.y);
      rows.point(pictured >= 0 ? pictured : cloud.markNear(at.x, at.y), at.event, drawn);
    },
  });

  const unzoom = whenChanged((_marksId: number) => plot.resetZoom());
  const projectionAt = whenChanged(projection);
  const [turnMarks, turnCentroids] = [whenChanged(turnedMarks), whenChanged(turnedCentroids)];
  const drawContours = filling(contours, contourShapes);
  const drawCues = filling(cues, depthCues);
  const drawKeys = filling(shell.legend, groupKeys);
  const drawTrail = filling(trail, (scene: GroupScene) => crumbs(store, plot, scene));
  const ringMisfits = whenChanged(drawMisfits);
  const colorTableOf = whenChanged((index: Uint8Array, { palette }: Theme) => ({ palette, index }));
  const opacityOf = whenChanged((scene: GroupScene, clusters: string, count: number) =>
    membershipOf(scene.memberships, JSON.parse(clusters), count),
  );
  const placeDiscs = whenChanged(
    (scene: GroupScene, centroids: Centroids, view: Viewport, theme: Theme): Disc[] => {
      rows.hide();
      const placed = discs.draw(centroids, view);
      for (const disc of placed) {
        disc.element.style.setProperty("--perclust-color", colorOf(scene, theme, disc.cluster));
        if (scene.named) disc.label = `${scene.names[disc.cluster]}, ${disc.label}`;
      }
      labels.replaceChildren(...overlapRings(scene, placed), ...nameLabels(scene, placed, view));
      return placed;
    },
  );

  return shell.run(() => {
    const sent = store.record<GroupMarks>("_marks");
    const scene = store.record<GroupScene>("_scene");
    if (scene.marks_id !== sent.id) return false;
    unzoom(sent.id);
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
    drawContours(scene, view, theme);
    if (marks.z) drawCues(marks, scene, project, view, theme);
    selection.decorate(placeDiscs(scene, turnCentroids(scene, project), view, theme));

    const { active } = selection;
    const linked = store.record<Uint8Array | null>("_linked");
    const own = active.length ? opacityOf(scene, JSON.stringify(active), marks.x.length) : null;
    const opacity = own ?? (linked?.length === marks.x.length ? linked : null);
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
    const look = { ratio: pixelRatio, theme, visible: showImages, opacity, pointed: rows.mark };
    thumbnails.draw(marks, view, look);
    misfits.hidden = !showMisfits;
    if (showMisfits) ringMisfits(misfits, marks, view, pixelRatio, theme);

    discs.group.classList.toggle("perclust-lit", opacity !== null);
    discs.group.classList.toggle("perclust-pictured", showImages && marks.thumbnails !== null);
    plot.area.classList.toggle("perclust-turning", marks.z !== null);
    drawTrail(scene);
    drawKeys(scene, view, theme, showContours, showMisfits);
    shell.setStatus(scene.facts, scene.notes);
    drawn = { marks, scene, view };
    return true;
  });
}

export default { render };
