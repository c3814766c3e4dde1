import { expect, test } from "vitest";
import type { AxisMarks } from "../scenes";
import { colorColumns, coloringOf } from "./coloring";
import type { State } from "./state";

test("two numbers colour as two classes, but stay numbers on their axis", () => {
  const axis = { kind: "number", low: 2, high: 7 };
  const flag = { name: "flag", axis, two_values: ["2", "7"] };
  const size = { name: "size", axis, two_values: null };
  const shell = { store: new Map([["color", "flag"]]) };
  const state = { shell, marks: { axes: [flag, size] }, scene: {} } as unknown as State;
  const chosen = coloringOf(state) as AxisMarks;
  expect(chosen.axis).toMatchObject({ kind: "category", low: 0, high: 1, categories: ["2", "7"] });
  expect(flag.axis.kind).toBe("number");
  // The menu finds its choice by identity.
  expect(colorColumns(state).indexOf(chosen)).toBe(0);
  expect(colorColumns(state)[1]).toBe(size);
});
