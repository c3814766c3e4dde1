/** What the lines' colour stands for. */
import type { AxisMarks } from "../scenes";
import type { Mode } from "./scene";
import type { State } from "./state";

export type Coloring = "plain" | "cluster" | "density" | AxisMarks;

const USUAL = { bands: "cluster", lines: "plain", bundles: "density" } as const;

/** The colouring that was asked for, if the browser has what it needs; otherwise plain. */
export function coloringOf({ shell: { store }, marks, scene }: State): Coloring {
  const name = store.get<string | null>("color");
  const column = [...marks.axes, scene.color].find((each) => each?.name === name);
  const chosen = column ?? store.get<Coloring | null>("color_by") ?? USUAL[store.get<Mode>("mode")];
  return chosen === "density" && !scene.density ? "plain" : chosen;
}

export function showsClusters(state: State): boolean {
  const { store } = state.shell;
  const selected = store.get<number[]>("selected").length > 0;
  return store.get("mode") === "bands" || selected || coloringOf(state) === "cluster";
}
