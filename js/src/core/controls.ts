/** The controls of every view. Each reads its state afresh before a drawing. */
import { attributes, html } from "./dom";
import { brief } from "./text";

export interface Control {
  element: HTMLElement;
  refresh(): void;
}

interface Common {
  label: string;
  /** A longer explanation, shown on hover. */
  hint?: string;
  visible?: () => boolean;
  enabled?: () => boolean;
}

interface Valued<T> extends Common {
  value: () => T;
  change: (value: T) => void;
}

function control(
  spec: Common,
  element: HTMLElement,
  inputs: { disabled: boolean }[],
  show: () => void = () => {},
): Control {
  attributes(element, { title: spec.hint });
  return {
    element,
    refresh() {
      element.hidden = spec.visible?.() === false;
      if (element.hidden) return;
      const disabled = spec.enabled?.() === false;
      element.classList.toggle("perclust-disabled", disabled);
      for (const input of inputs) input.disabled = disabled;
      show();
    },
  };
}

export interface SliderSpec extends Valued<number> {
  /** The values that the thumb can take, in increasing order. */
  stops: () => readonly number[];
  format?: (value: number) => string;
  /** True while the user's last move is unanswered, so that the thumb stays where they put it. */
  pending?: () => boolean;
  /** Told the stops beside the thumb while it has the pointer or the focus, and then none. */
  beside?: (values: number[]) => void;
}

/** Steps from the thumb, likeliest first, for a slider that last moved up. */
const NEXT_STEPS = [1, -1, 2, 3, -2];

export function slider(spec: SliderSpec): Control {
  const input = html("input", { type: "range", min: 0, step: 1, "aria-label": spec.label });
  const readout = html("span", { class: "perclust-readout", "aria-hidden": true });
  let stops: readonly number[] = [];
  let moved = false;
  const read = (value: number): void => {
    readout.textContent = (spec.format ?? brief)(value);
    input.setAttribute("aria-valuetext", readout.textContent);
  };
  let place = 0;
  let direction = 1;
  const tellBeside = (): void => {
    const isHeld = !input.disabled && input.matches(":hover, :focus");
    const places = isHeld ? NEXT_STEPS.map((step) => place + direction * step) : [];
    spec.beside?.(places.flatMap((at) => stops[at] ?? []));
  };
  input.addEventListener("input", () => {
    direction = Math.sign(input.valueAsNumber - place) || direction;
    place = input.valueAsNumber;
    moved = true;
    read(stops[place]);
    spec.change(stops[place]);
    tellBeside();
  });
  for (const event of ["pointerenter", "pointerleave", "focus", "blur"]) {
    input.addEventListener(event, tellBeside);
  }
  const element = html("label", { class: "perclust-control" }, spec.label, input, readout);
  return control(spec, element, [input], () => {
    moved &&= spec.pending?.() ?? false;
    if (moved) return;
    stops = spec.stops();
    input.max = String(stops.length - 1);
    place = nearestStop(stops, spec.value());
    input.valueAsNumber = place;
    read(spec.value());
  });
}

export function nearestStop(stops: readonly number[], value: number): number {
  let best = 0;
  stops.forEach((stop, i) => {
    if (Math.abs(stop - value) < Math.abs(stops[best] - value)) best = i;
  });
  return best;
}

/** Evenly spaced stops from `low` to `high`. */
export function linearStops(low: number, high: number, step = 1): number[] {
  const count = Math.round((high - low) / step) + 1;
  return Array.from({ length: count }, (_, i) => Number((low + i * step).toPrecision(12)));
}

const DECADE = [1, 1.2, 1.4, 1.7, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8.5];

/** Round stops, about evenly spaced in the logarithm, over the decades that hold both ends. */
export function logStops(low: number, high: number): number[] {
  const [first, last] = [Math.floor(Math.log10(low)), Math.ceil(Math.log10(high))];
  const decades = linearStops(first, last - 1);
  const stops = decades.flatMap((power) => DECADE.map((step) => Number(`${step}e${power}`)));
  return [...stops, Number(`1e${last}`)];
}

export function checkbox(spec: Valued<boolean>): Control {
  const input = html("input", { type: "checkbox" });
  input.addEventListener("change", () => spec.change(input.checked));
  const element = html("label", { class: "perclust-control" }, input, spec.label);
  return control(spec, element, [input], () => {
    input.checked = spec.value();
  });
}

export type Choices<T> = readonly (readonly [value: T, label: string])[];

interface SegmentedSpec<T> extends Valued<T> {
  choices: Choices<T>;
  /** A choice that is ruled out keeps its place, so that no other moves under the pointer. */
  allows?: (value: T) => boolean;
}

/** A few choices side by side. */
export function segmented<T>(spec: SegmentedSpec<T>): Control {
  const buttons = spec.choices.map(([value, label]) => {
    const choice = html("button", { type: "button" }, label);
    choice.addEventListener("click", () => spec.change(value));
    return choice;
  });
  const group = { class: "perclust-segmented", role: "group", "aria-label": spec.label };
  return control(spec, html("div", group, ...buttons), buttons, () => {
    buttons.forEach((choice, i) => {
      const [value] = spec.choices[i];
      choice.setAttribute("aria-pressed", String(value === spec.value()));
      choice.disabled ||= spec.allows?.(value) === false;
    });
  });
}

/** Many choices, or ones that depend on the data. */
export function dropdown<T>(spec: Valued<T> & { choices: () => Choices<T> }): Control {
  const select = html("select", { "aria-label": spec.label });
  let shown = "";
  select.addEventListener("change", () => spec.change(spec.choices()[select.selectedIndex][0]));
  const element = html("label", { class: "perclust-control" }, spec.label, select);
  return control(spec, element, [select], () => {
    const choices = spec.choices();
    const labels = choices.map(([, label]) => label);
    if (JSON.stringify(labels) !== shown) {
      shown = JSON.stringify(labels);
      select.replaceChildren(...labels.map((label) => html("option", {}, label)));
    }
    select.selectedIndex = choices.findIndex(([value]) => value === spec.value());
  });
}

export function button(spec: Common & { press: () => void }): Control {
  const element = html("button", { type: "button", class: "perclust-button" }, spec.label);
  element.addEventListener("click", spec.press);
  return control(spec, element, [element]);
}
