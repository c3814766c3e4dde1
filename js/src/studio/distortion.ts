/** Step 1: which column each channel draws, and how much it counts. */

import { type Choices, type Control, dropdown, linearStops, slider } from "../core/controls";
import { html } from "../core/dom";
import type { Shell } from "../core/shell";
import { CHANNEL_NAMES } from "../scatter/channel-values";
import { INTEGRALITY, shareBar, weightStops } from "../scatter/weights";
import type { ColumnChoice, DesignScene } from "../scenes";
import { ask } from "./changes";
import { setting } from "./setting";

const ordered = (column: ColumnChoice): boolean => column.kind !== "text";
const SUITS: Record<string, (column: ColumnChoice) => boolean> = {
  color: (column) => column.few || column.kind === "number" || column.kind === "date",
  size: ordered,
  shape: (column) => column.few,
  tilt: ordered,
  depth: ordered,
  ellipse: () => false,
};

const SCALES: Choices<string> = [
  ["linear", "Linear"],
  ["log", "Log"],
  ["symlog", "Symlog"],
];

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

/** A share of the error, which is refreshed with the controls. */
function shareOf(share: () => number | undefined): Control {
  const element = html("span", { class: "perclust-control", title: "Share of the error" });
  const refresh = (): void => {
    const value = share();
    element.hidden = value === undefined;
    element.replaceChildren(shareBar(value ?? 0), `${Math.round(100 * (value ?? 0))}%`);
  };
  return { element, refresh };
}

export function distortionStep(shell: Shell, into: HTMLElement): void {
  const { store } = shell;
  const scene = (): DesignScene => store.record("_scene");
  const pending = (): boolean => store.busy;
  const columnAt = (position?: number | null): ColumnChoice | undefined =>
    scene().columns.find((column) => column.position === position);
  const titled = (suits: (column: ColumnChoice) => boolean): [number, string][] =>
    scene()
      .columns.filter(suits)
      .map((column) => [column.position, column.title]);
  const row = (name: string, controls: Control[]): HTMLElement => {
    const parts = html("div", { class: "perclust-channel-parts" });
    shell.addControls(controls, parts);
    return into.appendChild(
      html("div", { class: "perclust-channel" }, html("span", {}, name), parts),
    );
  };

  for (const axis of ["x", "y"] as const) {
    row(axis, [
      dropdown({
        label: `${axis} column`,
        choices: () => titled(ordered),
        value: () => scene()[axis],
        change: (position) => ask(store, { [axis]: position }),
      }),
      dropdown({
        ...setting<string>(store, `${axis}_scale`),
        label: `${axis} scale`,
        choices: () => SCALES,
        enabled: () => columnAt(scene()[axis])?.kind === "number",
      }),
      axis === "x"
        ? dropdown({
            ...setting<string>(store, "distortion"),
            label: "Distance between positions",
            hint: "The distance between positions",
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
    const chosen = (): DesignScene["channels"][string] => scene().channels[option];
    const kinds = (): Choices<string> => kindsOf(option, columnAt(chosen()?.column));
    const element = row(name, [
      dropdown<number | null>({
        label: `${name} column`,
        choices: () => [
          [null, "None"],
          ...titled((column) => suits(column) || column.position === chosen()?.column),
          ...(chosen() && chosen()?.column == null ? [[-1, "Tensor"] as const] : []),
        ],
        value: () => (chosen() ? (chosen()?.column ?? -1) : null),
        change: (position) => ask(store, { [option]: position, [`${option}_kind`]: undefined }),
      }),
      dropdown({
        label: `${name} channel`,
        choices: () =>
          kinds().some(([kind]) => kind === chosen()?.kind)
            ? kinds()
            : [...kinds(), [chosen()?.kind ?? "", "As given"]],
        value: () => chosen()?.kind ?? "",
        change: (kind) => ask(store, { [`${option}_kind`]: kind }),
        visible: () => chosen() !== undefined && kinds().length > 0,
      }),
      slider({
        label: `${name} weight`,
        hint: "How much this channel counts, beside position at 1",
        value: () => chosen()?.weight ?? 1,
        stops: () => weightStops(chosen()?.weight ?? 1),
        format: (weight) => `× ${weight}`,
        change: (weight) => ask(store, { [`${option}_weight`]: weight }),
        visible: () => chosen() !== undefined,
        pending,
      }),
      shareOf(() => chosen()?.share),
    ]);
    // A tensor takes three columns, so it is given in Python.
    const refresh = (): void => {
      element.hidden = option === "ellipse" && !chosen();
    };
    shell.addControls([{ element, refresh }], into);
  }

  row(INTEGRALITY.label, [
    slider({
      ...INTEGRALITY,
      ...setting<number>(store, "integrality"),
      stops: () => linearStops(1, 2, 0.05),
      enabled: () => Object.keys(scene().channels).length > 0,
      pending,
    }),
  ]);
}
