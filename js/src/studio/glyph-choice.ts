/** The glyph of a scatterplot: its kind, and the columns that it draws. */

import { type Choices, type Control, dropdown } from "../core/controls";
import { html, whenChanged } from "../core/dom";
import { ask } from "../core/relay";
import type { Store } from "../core/store";
import type { ColumnChoice, ScatterDesign } from "../scenes";

const LEAST_SPOKES = 3;
const FIRST_SPOKES = 6;

function quantities({ columns }: ScatterDesign): ColumnChoice[] {
  return columns.filter(({ kind }) => kind === "number" || kind === "date");
}

/** Those of the present glyph if they are enough; otherwise first those that are no axes. */
export function columnsFor(design: ScatterDesign, kind: string | null): number[] {
  const [least, usual] = kind === "Star" ? [LEAST_SPOKES, FIRST_SPOKES] : [1, 1];
  const present = design.channels.glyph?.columns ?? [];
  if (present.length >= least) return kind === "Star" ? present : present.slice(0, 1);
  const all = quantities(design).map(({ position }) => position);
  const free = all.filter((position) => position !== design.x && position !== design.y);
  const wanted = [...new Set([...present, ...free])];
  return (wanted.length >= least ? wanted : [...new Set([...wanted, ...all])]).slice(0, usual);
}

export function glyphControls(store: Store): Control[] {
  const scene = (): ScatterDesign => store.record("_scene");
  const kind = (): string | null => scene().channels.glyph?.kind ?? null;
  const columns = (): number[] => scene().channels.glyph?.columns ?? [];
  const choose = (glyph_kind: string | null, glyph: number[]): void =>
    ask(store, { glyph_kind, glyph });
  const kinds = (): Choices<string | null> => {
    const count = quantities(scene()).length;
    const offered: [string | null, string, boolean][] = [
      [null, "None", true],
      ["Length", "Bar", count > 0],
      ["Volume", "Cube", count > 0],
      ["Star", "Star", count >= LEAST_SPOKES],
      ["Own", "Your own", scene().has_own_glyph],
    ];
    return offered.filter(([own, , is]) => is || own === kind()).map(([own, text]) => [own, text]);
  };
  return [
    dropdown({
      label: "Glyph",
      hint: "A glyph is the whole mark, so it takes the place of size, shape and tilt",
      choices: kinds,
      value: kind,
      change: (chosen) => choose(chosen, columnsFor(scene(), chosen)),
    }),
    dropdown({
      label: "Glyph column",
      hint: "The column that sets the size of the glyph",
      choices: () =>
        scene()
          .columns.filter((c) => quantities(scene()).includes(c) || c.position === columns()[0])
          .map(({ position, title }) => [position, title]),
      value: () => columns()[0],
      change: (position) => choose(kind(), [position]),
      visible: () => kind() === "Length" || kind() === "Volume",
    }),
  ];
}

/** A box for each column that a star can have as a spoke. */
export function spokeBoxes(store: Store): Control {
  const element = html("div", {
    class: "perclust-controls",
    role: "group",
    "aria-label": "Spokes",
    title: "Each ticked column is a spoke of the star",
  });
  const spokes = (): number[] =>
    store.record<ScatterDesign>("_scene").channels.glyph?.columns ?? [];
  const boxes = whenChanged((offered: string) => {
    const labels = (JSON.parse(offered) as ColumnChoice[]).map(({ position, title }) => {
      const input = html("input", { type: "checkbox", value: position });
      input.addEventListener("change", () => {
        const checked = [...element.querySelectorAll<HTMLInputElement>(":checked")];
        ask(store, { glyph_kind: "Star", glyph: checked.map(({ value }) => Number(value)) });
      });
      return html("label", { class: "perclust-control" }, input, title);
    });
    element.replaceChildren(...labels);
    return [...element.querySelectorAll("input")];
  });
  const refresh = (): void => {
    const design = store.record<ScatterDesign>("_scene");
    const offered = design.columns.filter(
      (column) => quantities(design).includes(column) || spokes().includes(column.position),
    );
    for (const input of store.busy ? [] : boxes(JSON.stringify(offered))) {
      input.checked = spokes().includes(Number(input.value));
      input.disabled = input.checked && spokes().length <= LEAST_SPOKES;
    }
  };
  return { element, refresh };
}
