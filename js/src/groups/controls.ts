import { button, type Control, checkbox, linearStops, segmented, slider } from "../core/controls";
import { html, whenChanged } from "../core/dom";
import { HINTS } from "../core/help";
import type { Plot } from "../core/plot";
import type { Store } from "../core/store";
import type { GroupMarks, GroupScene } from "../scenes";
import { joinable } from "./errors";

/** The end of the slider of joins. */
const MOST_JOINS = 40;

/** The step that drilling into the selection would add, or null if it would lead nowhere new. */
export function nextStep(scene: GroupScene, selected: readonly number[]): number[] | null {
  const within = scene.path.at(-1) ?? [...scene.centroids.number];
  const step = within.filter((cluster) => selected.includes(cluster));
  return step.length > 0 && step.length < within.length ? step : null;
}

export function groupControls(store: Store, plot: Plot, angles: () => number[]): Control[] {
  const scene = (): GroupScene => store.record("_scene");
  const marks = (): GroupMarks => store.record("_marks");
  const hasErrors = (): boolean => Boolean(scene().errors?.count.length);
  const pairsIn = whenChanged(({ errors, centroids }: GroupScene) =>
    errors ? joinable(errors, new Set(centroids.number)).length : 0,
  );
  const nPairs = (): number => pairsIn(scene());
  /** The selected clusters, and the classes of the selected errors. */
  const chosen = (): number[] => {
    const named = store.get<(string | null)[][]>("selected_errors").flat();
    const labels = scene().errors?.labels ?? [];
    return [...store.get<number[]>("selected"), ...named.map((text) => labels.indexOf(text ?? ""))];
  };
  const step = (): number[] | null => nextStep(scene(), chosen());
  const flag = (label: string, name: string, hint: string, visible: () => boolean): Control =>
    checkbox({
      label,
      hint,
      visible,
      value: () => store.get<boolean>(name),
      change: (value) => store.set({ [name]: value }),
    });
  const angle = (label: string, axis: number, limit: number): Control =>
    slider({
      label,
      hint: "Rotate the map. You can also drag it",
      value: () => angles()[axis],
      stops: () => linearStops(-limit, limit, 5),
      format: (value) => `${Math.round(value)}°`,
      change: (value) => store.set({ rotation: angles().with(axis, value) }),
      visible: () => marks().z != null,
    });
  return [
    segmented({
      label: "Dimensions",
      hint: "A 3D map can show more clusters faithfully than a flat one",
      choices: [
        [2, "2D"],
        [3, "3D"],
      ],
      value: () => store.get<number>("n_components"),
      change: (n_components) => store.request({ n_components }),
      visible: () => store.canRequest("n_components"),
    }),
    angle("Turn", 0, 180),
    angle("Tilt", 1, 90),
    flag(
      "Contours",
      "show_contours",
      "Draw lines where the likeliest cluster has the same probability",
      () => !marks().z,
    ),
    flag(
      "Images",
      "show_images",
      "Draw rows as their images. Zoom in to see more",
      () => marks().thumbnails != null,
    ),
    flag("Errors", "show_errors", "Put a cross on each row that is wrong", hasErrors),
    slider({
      label: "Arrows",
      hint: "How many of the worst confusions are drawn",
      value: () => Math.min(store.get<number>("n_joins"), nPairs()),
      stops: () => linearStops(0, Math.min(nPairs(), Math.max(MOST_JOINS, store.get("n_joins")))),
      change: (n_joins) => store.set({ n_joins }),
      visible: () => nPairs() > 0,
    }),
    flag("Misfits", "show_misfits", "Ring the rows that the map fits poorly", () => true),
    button({
      label: "Drill in",
      hint: "Select clusters, with Shift for several; then draw a new map of only their rows",
      visible: () => store.stored == null,
      enabled: () => step() != null,
      press: () => {
        store.request({ drill: [...scene().path, step()], selected: [] });
        plot.area.focus({ preventScroll: true });
      },
    }),
    button({
      label: "Reset view",
      hint: HINTS.resetView,
      enabled: () => plot.zoomed,
      press: () => {
        plot.resetZoom();
        plot.area.focus({ preventScroll: true });
      },
    }),
  ];
}

/** The way back from a drill: a button for each earlier level, then this one's name. */
export function crumbs(store: Store, plot: Plot, scene: GroupScene): (Node | string)[] {
  if (scene.path.length === 0) return [];
  const titles = scene.path.map((step) => {
    const names = step.slice(0, 4).map((cluster) => scene.names[cluster]);
    const kind = scene.named ? "" : step.length > 1 ? "Clusters " : "Cluster ";
    return kind + names.join(", ") + (step.length > 4 ? ` and ${step.length - 4} more` : "");
  });
  return [scene.errors ? "All classes" : "All clusters", ...titles].flatMap((title, depth) => {
    if (depth === titles.length) return [html("span", { "aria-current": "location" }, title)];
    const live = store.stored == null;
    const crumb = live ? html("button", { type: "button" }, title) : html("span", {}, title);
    crumb.addEventListener("click", () => {
      if (live) store.request({ drill: scene.path.slice(0, depth), selected: scene.path[depth] });
      plot.area.focus({ preventScroll: true });
    });
    return [crumb, html("span", { "aria-hidden": true }, "›")];
  });
}
