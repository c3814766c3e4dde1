/** What the lines' colour stands for. */
import type { AxisMarks } from "../scenes";
import type { Mode } from "./scene";
import type { State } from "./state";

export type Coloring = "plain" | "cluster" | "density" | AxisMarks;

const USUAL = { bands: "cluster", lines: "plain", bundles: "density" } as const;

const asClasses = new WeakMap<AxisMarks, AxisMarks>();

/**
 * Two numbers, such as 0 and 1, are two classes. views/parallel/scene.py has the same rule.
 * A column always gives the same object, so that nothing is drawn again for it.
 */
function asColor(column: AxisMarks): AxisMarks {
  const categories = column.two_values;
  if (!categories) return column;
  const classes: AxisMarks = asClasses.get(column) ?? {
    ...column,
    axis: { ...column.axis, kind: "category", scale: "linear", low: 0, high: 1, categories },
  };
  asClasses.set(column, classes);
  return classes;
}

/** The columns that the browser can colour by. */
export function colorColumns({ marks, scene }: State): AxisMarks[] {
  return (scene.color ? [...marks.axes, scene.color] : marks.axes).map(asColor);
}

/** The colouring that was asked for, if the browser has what it needs; otherwise plain. */
export function coloringOf(state: State): Coloring {
  const { store } = state.shell;
  const name = store.get<string | null>("color");
  const column = colorColumns(state).find((each) => each.name === name);
  const chosen = column ?? store.get<Coloring | null>("color_by") ?? USUAL[store.get<Mode>("mode")];
  return chosen === "density" && !state.scene.density ? "plain" : chosen;
}

export function showsClusters(state: State): boolean {
  const { store } = state.shell;
  const selected = store.get<number[]>("selected").length > 0;
  return store.get("mode") === "bands" || selected || coloringOf(state) === "cluster";
}
