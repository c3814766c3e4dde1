import {
  button,
  type Control,
  checkbox,
  dropdown,
  linearStops,
  logStops,
  segmented,
  slider,
} from "../core/controls";
import { DETAIL, HINTS } from "../core/help";
import type { Plot } from "../core/plot";
import type { KeptStops } from "../core/stops";
import type { Store } from "../core/store";
import { axisScale } from "../core/ticks";
import { toScreen, type Viewport } from "../core/viewport";
import type { AxisScene, ScatterMarks, ScatterScene } from "../scenes";

/** The values at two places of an axis, in a form that Python reads as its column's. */
function domainOf(axis: AxisScene, from: number, to: number): (number | string)[] {
  const values = [from, to].map(axisScale(axis).invert);
  if (axis.kind === "date") return values.map((value) => new Date(value).toISOString());
  // Python would take a whole number for a category of that name.
  return axis.kind === "category" ? values.map((v, i) => v + (i ? 1e-9 : -1e-9)) : values;
}

/** The visible region, as the options that make it the whole plot. */
function visibleDomains(marks: ScatterMarks, view: Viewport): Record<string, unknown> {
  const [left, bottom] = toScreen(view, 0, view.height);
  const [right, top] = toScreen(view, view.width, 0);
  return {
    x_domain: domainOf(marks.x_axis, left / marks.width, right / marks.width),
    y_domain: domainOf(marks.y_axis, bottom / marks.height, top / marks.height),
  };
}

/** The controls of the fit, which are always in sight. */
export function fitControls(store: Store, stops: KeptStops<ScatterScene>): Control[] {
  const scene = (): ScatterScene => store.record("_scene");
  const pending = (): boolean => store.busy;
  const stored = (key: string): number[] | undefined => store.stored?.[key] as number[] | undefined;
  // When a control takes over from a rate, the clusters that the rate called for stay.
  const kept = (): object =>
    store.stored || store.get("rate") == null ? {} : { n_clusters: scene().n_clusters };
  let lastBeta = 100;
  const beta = (): number => {
    lastBeta = scene().beta ?? store.get<number | null>("beta") ?? lastBeta;
    return lastBeta;
  };
  return [
    slider({
      label: "Clusters",
      hint: HINTS.clusters,
      value: () => scene().n_clusters,
      stops: () => stored("n_clusters") ?? linearStops(1, scene().max_clusters),
      change: (n_clusters) => store.request({ n_clusters }),
      beside: (counts) => stops.lookAhead(counts.map((n_clusters) => ({ n_clusters }))),
      visible: () => store.canRequest("n_clusters"),
      pending,
    }),
    slider({
      ...DETAIL,
      value: beta,
      stops: () => {
        const [low, high] = scene().beta_range;
        return stored("beta") ?? logStops(Math.min(low, beta()), Math.max(high, beta()));
      },
      change: (value) => store.request({ ...kept(), beta: value }),
      beside: (values) => stops.lookAhead(values.map((value) => ({ ...kept(), beta: value }))),
      visible: () => store.canRequest("beta"),
      enabled: () => !store.get<boolean>("hard"),
      pending,
    }),
    segmented({
      label: "Memberships",
      hint: HINTS.memberships,
      choices: [
        [false, "Soft"],
        [true, "Hard"],
      ],
      value: () => store.get<boolean>("hard"),
      change: (hard) => store.request({ ...kept(), hard }),
      visible: () => store.canRequest("hard"),
    }),
  ];
}

/** The switch between panels and differences, and the group whose differences are shown. */
export function facetControls(store: Store): Control[] {
  const labels = (): string[] => store.record<ScatterMarks>("_marks").facets?.labels ?? [];
  const usual = (): string =>
    labels()[store.record<ScatterScene>("_scene").facets?.most_unlike ?? 0];
  return [
    segmented({
      label: "How groups are compared",
      hint: "Panels: one plot per group. Differences: one group against all rows",
      choices: [
        ["panels", "Panels"],
        ["differences", "Differences"],
      ],
      value: () => store.get<string>("facet_style"),
      change: (facet_style) => store.set({ facet_style }),
      visible: () => labels().length > 0,
    }),
    dropdown({
      label: "Group",
      hint: "The group to compare with all rows",
      choices: () => labels().map((label) => [label, label] as const),
      value: () => store.get<string | null>("facet_group") ?? usual(),
      change: (facet_group) => store.set({ facet_group }),
      visible: () => labels().length > 0 && store.get("facet_style") === "differences",
    }),
  ];
}

export function pointsControl(store: Store): Control {
  return checkbox({
    label: "Points",
    hint: HINTS.points,
    value: () => store.get<boolean>("show_points"),
    change: (show_points) => store.set({ show_points }),
  });
}

/** Buttons that show only while there is a zoom or a domain to act on. */
export function zoomControls(store: Store, plot: Plot, view: () => Viewport | null): Control[] {
  const cropped = (): boolean =>
    store.canRequest("x_domain") && (store.get("x_domain") ?? store.get("y_domain")) != null;
  return [
    button({
      label: "Recluster this view",
      hint: "Fit only the rows that are visible",
      visible: () => store.canRequest("x_domain") && plot.zoomed,
      press: () => {
        const visible = view();
        if (visible) store.request(visibleDomains(store.record("_marks"), visible));
        plot.area.focus({ preventScroll: true });
      },
    }),
    button({
      label: "Reset view",
      hint: HINTS.resetView,
      visible: () => plot.zoomed || cropped(),
      press: () => {
        if (plot.zoomed) plot.resetZoom();
        else store.request({ x_domain: null, y_domain: null });
        plot.area.focus({ preventScroll: true });
      },
    }),
  ];
}
