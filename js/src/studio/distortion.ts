/** Step 1: which column each channel draws, and how much it counts. */

import { type Choices, type Control, dropdown, linearStops, slider } from "../core/controls";
import { HINTS } from "../core/help";
import { ask } from "../core/relay";
import type { Shell } from "../core/shell";
import { CHANNEL_NAMES } from "../scatter/channel-values";
import { INTEGRALITY, weightStops } from "../scatter/weights";
import type { ColumnChoice, ScatterDesign } from "../scenes";
import { glyphControls, spokeBoxes } from "./glyph-choice";
import { row, SCALES, shareOf } from "./parts";
import { setting } from "./setting";

const ordered = (column: ColumnChoice): boolean => column.kind !== "text";
/** A glyph is the whole mark, so it takes the place of these. */
const PARTS_OF_A_MARK = ["size", "shape", "tilt", "ellipse"];
const SUITS: Record<string, (column: ColumnChoice) => boolean> = {
  color: (column) => column.few || column.kind === "number" || column.kind === "date",
  luminance: ordered,
  size: ordered,
  shape: (column) => column.few,
  tilt: ordered,
  depth: ordered,
  ellipse: () => false,
};

function kindsOf(option: string, column: ColumnChoice | undefined): Choices<string> {
  const kinds: [string, string][] = [];
  if (option === "color" && column?.few) kinds.push(["Hue", "Hue"]);
  if (option === "color" && column && ordered(column)) {
    kinds.push(["Color", "Colour map"], ["Luminance", "Luminance"], ["Saturation", "Saturation"]);
  }
  if (option === "tilt") kinds.push(["Tilt 0", "Half turn"]);
  if (option === "tilt" && column?.kind === "number") {
    kinds.push(["Tilt 360", "Degrees"], ["Tilt 24", "Hours"]);
  }
  return kinds;
}

export function distortionStep(shell: Shell, into: HTMLElement): void {
  const { store } = shell;
  const scene = (): ScatterDesign => store.record("_scene");
  const pending = (): boolean => store.busy;
  const columnAt = (position?: number | null): ColumnChoice | undefined =>
    scene().columns.find((column) => column.position === position);
  const titled = (suits: (column: ColumnChoice) => boolean): [number, string][] =>
    scene()
      .columns.filter(suits)
      .map((column) => [column.position, column.title]);
  const hasGlyph = (): boolean => "glyph" in scene().channels;
  const weighing = (option: string): Control[] => {
    const weight = (): number => scene().channels[option]?.weight ?? 1;
    return [
      slider({
        label: `${CHANNEL_NAMES[option]} weight`,
        hint: "How much this counts when rows are compared. Position counts 1",
        value: weight,
        stops: () => weightStops(weight()),
        format: (value) => `× ${value}`,
        change: (value) => ask(store, { [`${option}_weight`]: value }),
        visible: () => option in scene().channels,
        pending,
      }),
      shareOf(() => scene().channels[option]?.share),
    ];
  };

  for (const axis of ["x", "y"] as const) {
    row(shell, into, axis, [
      dropdown({
        label: `${axis} column`,
        hint: "The column on this axis",
        choices: () => titled(ordered),
        value: () => scene()[axis],
        change: (position) => ask(store, { [axis]: position }),
      }),
      dropdown({
        ...setting<string>(store, `${axis}_scale`),
        label: `${axis} scale`,
        hint: HINTS.scale,
        choices: () => SCALES,
        enabled: () => columnAt(scene()[axis])?.kind === "number",
      }),
      axis === "x"
        ? dropdown({
            ...setting<string>(store, "distortion"),
            label: "Distance between positions",
            hint: "Euclidean: a straight line. Squared: far rows count more. Manhattan: across plus up",
            choices: () => [
              ["euclidean", "Euclidean"],
              ["sqeuclidean", "Squared"],
              ["manhattan", "Manhattan"],
            ],
          })
        : shareOf(() =>
            Object.keys(scene().channels).length ? scene().position_share : undefined,
          ),
    ]);
  }

  for (const [option, suits] of Object.entries(SUITS)) {
    const name = CHANNEL_NAMES[option];
    const chosen = (): ScatterDesign["channels"][string] => scene().channels[option];
    const column = (): number | null =>
      chosen()?.columns.length === 1 ? chosen().columns[0] : null;
    const kinds = (): Choices<string> => kindsOf(option, columnAt(column()));
    const controls: Control[] = [
      dropdown<number | null>({
        label: `${name} column`,
        hint: "The column that is drawn in this way",
        choices: () => [
          [null, "None"],
          ...titled((each) => suits(each) || each.position === column()),
          ...(chosen() && column() == null ? [[-1, "Tensor"] as const] : []),
        ],
        value: () => (chosen() ? (column() ?? -1) : null),
        change: (position) => ask(store, { [option]: position, [`${option}_kind`]: undefined }),
      }),
      dropdown({
        label: `${name} channel`,
        hint: "How the column's values are drawn",
        choices: () =>
          kinds().some(([kind]) => kind === chosen()?.kind)
            ? kinds()
            : [...kinds(), [chosen()?.kind ?? "", "As given"]],
        value: () => chosen()?.kind ?? "",
        change: (kind) => ask(store, { [`${option}_kind`]: kind }),
        visible: () => chosen() !== undefined && kinds().length > 0,
      }),
      ...weighing(option),
    ];
    // A tensor takes three columns, so it is given in Python.
    const isOffered = (): boolean =>
      option !== "ellipse" && !(hasGlyph() && PARTS_OF_A_MARK.includes(option));
    row(shell, into, name, controls, () => chosen() !== undefined || isOffered());
  }

  row(shell, into, CHANNEL_NAMES.glyph, [...glyphControls(store), ...weighing("glyph")]);
  row(shell, into, "Spokes", [spokeBoxes(store)], () => scene().channels.glyph?.kind === "Star");
  row(shell, into, INTEGRALITY.label, [
    slider({
      ...INTEGRALITY,
      ...setting<number>(store, "integrality"),
      stops: () => linearStops(1, 2, 0.05),
      enabled: () => Object.keys(scene().channels).length > 0,
      pending,
    }),
  ]);
}
