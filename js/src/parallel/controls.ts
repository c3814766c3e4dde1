import {
  button,
  type Choices,
  type Control,
  checkbox,
  dropdown,
  linearStops,
  logStops,
  segmented,
  slider,
} from "../core/controls";
import { DETAIL, HINTS } from "../core/help";
import { type Coloring, colorColumns, coloringOf, showsClusters } from "./coloring";
import { bandName, QUANTILES } from "./quantiles";
import type { Mode } from "./scene";
import type { State } from "./state";

const POWERS = [0, 1, 2, 3, 4, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50];

/** The controls that are always in sight, and those that fold away. */
export function parallelControls(state: State): { main: Control[]; more: Control[] } {
  const { store } = state.shell;
  const inMode = (mode: Mode) => (): boolean => store.get("mode") === mode;
  /** The parts of a control that shows and requests one option. */
  const option = <T>(name: string, shown: () => boolean) => ({
    value: (): T => store.get<T>(name),
    change: (value: T): void => store.request({ [name]: value }),
    visible: (): boolean => shown() && store.canRequest(name),
    pending: (): boolean => store.busy,
  });
  const stops = (name: string, usual: () => number[]) => (): number[] =>
    (store.stored?.[name] as number[] | undefined) ?? usual();
  const bending = (name: string, label: string, hint: string, usual: number[]): Control =>
    slider({ ...option(name, inMode("bundles")), label, hint, stops: stops(name, () => usual) });
  const beta = (): number => state.scene.fit.beta ?? 1;
  const main = [
    segmented<Mode>({
      ...option<Mode>("mode", () => true),
      label: "Mode",
      hint: HINTS.mode,
      choices: [
        ["lines", "Lines"],
        ["bands", "Bands"],
        ["bundles", "Bundles"],
      ],
    }),
    slider({
      ...option("n_clusters", () => showsClusters(state)),
      label: "Clusters",
      hint: HINTS.clusters,
      value: () => state.scene.fit.n_clusters,
      stops: stops("n_clusters", () => linearStops(1, Math.max(20, state.scene.fit.n_clusters))),
    }),
    dropdown<Coloring>({
      label: "Colour",
      hint: HINTS.color,
      value: () => coloringOf(state),
      choices: () => colorChoices(state),
      change: (by) =>
        state.change(
          typeof by === "string"
            ? { color: null, color_by: by }
            : { color: by.name, color_by: null },
        ),
    }),
    checkbox({
      label: "Auto order",
      hint: "Put related axes side by side, and flip them so that fewer lines cross",
      value: () => store.get("order") === "auto",
      change: (isOn) => state.arrange(isOn),
      visible: () => store.stored == null || state.marks.auto != null,
    }),
  ];
  const more = [
    dropdown<string>({
      ...option("quantiles", inMode("bands")),
      label: "Band",
      hint: HINTS.band,
      value: () => JSON.stringify(store.get("quantiles")),
      change: (pair) => store.request({ quantiles: JSON.parse(pair) }),
      choices: () => {
        const pairs = [...(store.stored?.quantiles ?? QUANTILES), store.get("quantiles")];
        const distinct = new Set(pairs.map((pair) => JSON.stringify(pair)));
        return [...distinct].map((pair) => [pair, bandName(JSON.parse(pair))]);
      },
    }),
    segmented<string>({
      ...option<string>("distortion", inMode("bands")),
      label: "Distance",
      hint: HINTS.distance,
      choices: [
        ["manhattan", "Manhattan"],
        ["sqeuclidean", "Squared"],
      ],
    }),
    segmented<boolean>({
      ...option<boolean>("hard", inMode("bands")),
      label: "Memberships",
      hint: HINTS.memberships,
      choices: [
        [false, "Soft"],
        [true, "Hard"],
      ],
    }),
    slider({
      ...option("beta", () => showsClusters(state) && state.scene.fit.beta != null),
      ...DETAIL,
      value: beta,
      stops: stops("beta", () => logStops(Math.min(1, beta()), Math.max(1000, beta()))),
    }),
    bending(
      "straightness",
      "Straightness",
      "Higher keeps the lines straighter",
      linearStops(0, 1, 0.05),
    ),
    bending("angle_power", "Angle", "How parallel two lines must be to attract", POWERS),
    bending("distance_power", "Distance", "How close two lines must be to attract", POWERS),
  ];
  return { main, more };
}

function colorChoices(state: State): Choices<Coloring> {
  const { scene, shell } = state;
  const density = scene.density != null || shell.store.stored == null;
  return [
    ["plain", "Plain"],
    ...(density ? [["density", "Line density"] as const] : []),
    ["cluster", "Cluster"],
    ...colorColumns(state).map((column) => [column, column.axis.title] as const),
  ];
}

/** It goes under the plot, where its coming and going moves nothing that is being dragged. */
export function clearButton(state: State): Control {
  return button({
    label: "Clear brushes",
    hint: "Remove the ranges that you dragged on the axes",
    visible: () => state.brushes.length > 0 && state.shell.store.get("show_controls"),
    press: () => state.set({ brushes: [] }),
  });
}
