/** Arrows from each true class to the classes that it is taken for, and their buttons below. */
import "./joins.css";
import { attributes, html, svg, whenChanged } from "../core/dom";
import { legendEntry } from "../core/legend";
import { adds, afterClick, afterKey, type Selection } from "../core/selection";
import type { Shell } from "../core/shell";
import { counted, percent, shortened, textWidth, whole } from "../core/text";
import type { Fact } from "../core/tooltip";
import type { Viewport } from "../core/viewport";
import type { Disc } from "../points/discs";
import { type Box, type Size, squaresOn } from "../points/labels";
import type { Errors, GroupScene } from "../scenes";
import { N_CORNERS, placeCounts } from "./counts";
import {
  ALL_ERRORS,
  isAmong,
  isSameKind,
  joinable,
  joinedPairs,
  type Kind,
  kindOf,
  namedPairs,
} from "./errors";
import { arcPath, type JoinShape, joinShape } from "./join-shapes";
import { clusterTitle } from "./scene";

/** The legend has a button for so many of the worst pairs. */
const N_LISTED = 8;
const N_LISTED_ELSEWHERE = 4;
const NAME_ROOM = 90;
/** A count's label, at the usual size of text: its font, its height, its room beside the digits. */
const COUNT_FONT = 10;
const COUNT_HEIGHT = 13;
const COUNT_PADDING = 6;
/** Of a disc, a count keeps clear of a square with sides of this many radii. */
const DISC_SIDE = 1.8;

/** Where the clusters and their names are drawn. */
export interface Layout {
  discs: Disc[];
  nameBoxes: Box[];
  view: Viewport;
}

/** `cluster` is the pair's place in the record, and `x` and `y` are for the arrow keys. */
interface Join {
  cluster: number;
  element: SVGGElement;
  x: number;
  y: number;
}

export class Joins {
  readonly arrows = svg("g", { class: "perclust-joins" });
  readonly arcs = svg("g", { "aria-hidden": true });
  readonly key = html("div", { class: "perclust-error-keys" });
  /** The kind of error under the pointer or the keyboard's focus. */
  previewed: Kind | null = null;
  /** Called when the pointer comes onto an arrow. */
  onEnter: () => void = () => {};
  private joins: Join[] = [];
  private buttons: [Kind, HTMLElement][] = [];
  private errors: Errors | null = null;
  private readonly drawArrows = whenChanged(this.placeArrows.bind(this));
  private readonly drawArcs = whenChanged(this.placeArcs.bind(this));
  private readonly drawKey = whenChanged(this.listWorst.bind(this));
  private readonly joinableIn = whenChanged((errors: Errors, discs: Disc[]) =>
    joinable(errors, new Set(discs.map((disc) => disc.cluster))),
  );

  constructor(
    private readonly shell: Shell,
    private readonly selection: Selection,
  ) {
    selection.narrowing.selected_errors = [];
  }

  get selected(): Kind[] {
    return this.shell.store.get("selected_errors");
  }

  draw(scene: GroupScene, layout: Layout): void {
    const { discs } = layout;
    const { errors } = scene;
    const { selected, previewed, selection } = this;
    if (errors !== this.errors) {
      this.errors = errors;
      this.joins = [];
      this.arrows.replaceChildren();
    }
    this.drawArcs(errors, discs);
    this.drawKey(scene);
    if (errors == null) return;
    const possible = this.joinableIn(errors, discs);
    const most = this.shell.store.get<number>("n_joins");
    const pairs = joinedPairs(errors, possible, most, selection.active, selected);
    const chosen = namedPairs(errors, pairs, selected);
    const wanted = JSON.stringify([pairs, chosen]);
    this.drawArrows(scene, errors, layout, wanted, errors.count[possible[0]]);

    const lit = previewed ? [...selected, previewed] : selected;
    const isPressed = (kind: Kind): boolean => selected.some((each) => isSameKind(each, kind));
    const stop = this.joins.find(({ element }) => element.matches(":focus")) ?? this.joins[0];
    for (const join of this.joins) {
      attributes(join.element, {
        "aria-pressed": isPressed(kindOf(errors, join.cluster)),
        "data-receding": lit.length && !isAmong(errors, join.cluster, lit) ? "" : null,
        tabindex: join === stop ? 0 : -1,
      });
    }
    for (const [kind, button] of this.buttons) button.ariaPressed = String(isPressed(kind));
  }

  /** Arrows that stay keep their elements, and so the focus. */
  private placeArrows(
    scene: GroupScene,
    errors: Errors,
    layout: Layout,
    wanted: string,
    worst: number,
  ): void {
    const before = new Map(this.joins.map((join) => [join.cluster, join.element]));
    const discOf = new Map(layout.discs.map((disc) => [disc.cluster, disc]));
    const [drawn, chosen] = JSON.parse(wanted) as number[][];
    const shapes = drawn.map((pair) => {
      const [from, to] = [errors.true, errors.predicted].map(
        (side) => discOf.get(side[pair]) as Disc,
      );
      return joinShape(from, to, errors.count[pair] / worst);
    });
    const texts = drawn.map((pair) => whole(errors.count[pair]));
    const classes = drawn.map(
      (pair) => `${scene.names[errors.true[pair]]}→${scene.names[errors.predicted[pair]]}`,
    );
    // The worst arrow and the selected ones always get their counts.
    const required = [0, ...chosen.map((pair) => drawn.indexOf(pair))];
    const counts = countLabels(shapes, texts, classes, required, layout);
    this.joins = drawn.map((pair, i) => {
      const { line, head, width, curve } = shapes[i];
      const [x, y] = curve[(N_CORNERS - 1) / 2];
      const element = before.get(pair) ?? this.newArrow(errors, pair);
      before.delete(pair);
      const label = `${titleOf(scene, errors, pair)}: ${counted(errors.count[pair], "row")}`;
      attributes(element, { "aria-label": label }).replaceChildren(
        svg("path", { class: "perclust-join-reach", d: line }),
        svg("path", { class: "perclust-join-line", d: line, "stroke-width": width }),
        svg("path", { class: "perclust-join-head", d: head }),
        ...counts[i],
      );
      return { cluster: pair, element, x, y };
    });
    for (const element of before.values()) element.remove();
  }

  private newArrow(errors: Errors, pair: number): SVGGElement {
    const { shell } = this;
    const kind = kindOf(errors, pair);
    const element = svg("g", { class: "perclust-join", role: "button" });
    attributes(element, { "data-true": kind[0], "data-predicted": kind[1] });
    this.makeButton(element, kind);
    const describe = (at: { clientX: number; clientY: number }): void => {
      const title = titleOf(shell.store.record("_scene"), errors, pair);
      shell.tooltip.show(at, title, factsOf(errors, pair));
    };
    element.addEventListener("pointermove", (event) => {
      if (event.buttons) return;
      // The plot would take the pointer for one over a row.
      event.stopPropagation();
      this.onEnter();
      describe(event);
    });
    element.addEventListener("focus", () => {
      const { right, top } = element.getBoundingClientRect();
      if (element.matches(":focus-visible")) describe({ clientX: right, clientY: top });
    });
    element.addEventListener("keydown", (event) => {
      const next = event.shiftKey ? undefined : afterKey(this.joins, pair, event.key);
      if (!next) return;
      event.preventDefault();
      event.stopPropagation();
      next.element.focus({ preventScroll: true });
    });
    // The worst lie on top.
    const better = this.joins.find((join) => join.cluster < pair && join.element.isConnected);
    if (better) better.element.before(element);
    else this.arrows.prepend(element);
    return element;
  }

  private makeButton(element: HTMLElement | SVGElement, kind: Kind): void {
    const on = element.addEventListener.bind(element) as HTMLElement["addEventListener"];
    const preview = (previewed: Kind | null): void => {
      this.previewed = previewed;
      if (!previewed) this.shell.tooltip.hide();
      this.shell.redraw();
    };
    const press = (event: MouseEvent | KeyboardEvent): void => {
      event.preventDefault();
      event.stopPropagation();
      const texts = this.selected.map((each) => JSON.stringify(each));
      const next = afterClick(texts, JSON.stringify(kind), adds(event));
      const changes = { selected_errors: next.map((text) => JSON.parse(text)) };
      if (adds(event)) this.shell.store.set(changes);
      else this.selection.afresh(changes);
      element.focus({ preventScroll: true });
      preview(null);
    };
    on("click", press);
    on("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") press(event);
      if (event.key === "Escape") preview(null);
    });
    on("pointerenter", ({ pointerType }) => preview(pointerType === "touch" ? null : kind));
    on("focus", () => element.matches(":focus-visible") && preview(kind));
    on("pointerleave", () => preview(null));
    on("blur", () => preview(null));
  }

  private placeArcs(errors: Errors | null, discs: Disc[]): void {
    const missed = discs.filter(({ cluster }) => errors?.n_missed[cluster]);
    const arcs = missed.map((disc) => {
      const share = errors ? errors.n_missed[disc.cluster] / errors.n_true[disc.cluster] : 0;
      return svg("path", { class: "perclust-missed", d: arcPath(disc, share) });
    });
    this.arcs.replaceChildren(...arcs);
  }

  private listWorst({ errors, names, centroids }: GroupScene): void {
    this.previewed = null;
    this.buttons = [];
    this.key.hidden = !errors?.count.length;
    if (errors == null) return;
    const measure = textWidth();
    const button = (kind: Kind, text: string, count: number): HTMLElement => {
      const number = html("span", { class: "perclust-error-count" }, whole(count));
      const look = { class: "perclust-key-item", role: "button", tabindex: 0 };
      const element = html("span", look, `${text} `, number);
      this.makeButton(element, kind);
      this.buttons.push([kind, element]);
      return element;
    };
    const ofPair = (pair: number): HTMLElement => {
      const classes = [errors.true[pair], errors.predicted[pair]];
      const texts = classes.map((cluster) => shortened(names[cluster], NAME_ROOM, measure));
      return button(kindOf(errors, pair), texts.join(" → "), errors.count[pair]);
    };
    const total = errors.count.reduce((sum, count) => sum + count, 0);
    const all = button(ALL_ERRORS, "All", total);
    const joined = new Set(joinable(errors, new Set(centroids.number)));
    const listed = (pairs: number[], most: number): HTMLElement[] => {
      const nRest = pairs.slice(most).reduce((sum, pair) => sum + errors.count[pair], 0);
      const rest = html("span", { class: "perclust-key-item" }, `and ${whole(nRest)} more`);
      return [...pairs.slice(0, most).map(ofPair), ...(nRest ? [rest] : [])];
    };
    const worst = listed([...joined], N_LISTED);
    this.key.replaceChildren(legendEntry("Errors, true → predicted", all, ...worst));
    // A drilled map holds rows by their predicted class, so some truly belong to none of its own.
    const elsewhere = [...errors.count.keys()].filter((pair) => !joined.has(pair));
    if (elsewhere.length === 0) return;
    const strays = listed(elsewhere, N_LISTED_ELSEWHERE);
    this.key.append(legendEntry("From classes that are not on this map", ...strays));
  }
}

/** Each count on a label of its own, which hides the rows under it; nothing if it has no room. */
function countLabels(
  shapes: JoinShape[],
  bare: string[],
  classes: string[],
  required: number[],
  { view, discs, nameBoxes }: Layout,
): SVGElement[][] {
  const { textScale } = view;
  const measure = textWidth(COUNT_FONT * textScale, 700);
  const sizeOf = (text: string): Size => ({
    width: measure(text) + COUNT_PADDING * textScale,
    height: COUNT_HEIGHT * textScale,
  });
  const named = bare.map((count, i) => `${classes[i]} ${count}`);
  const obstacles = [...squaresOn(discs, DISC_SIDE), ...nameBoxes];
  const curves = shapes.map((shape) => shape.curve);
  const boxes = placeCounts(curves, bare.map(sizeOf), named.map(sizeOf), obstacles, view, required);
  return boxes.map((box, i) => {
    if (!box) return [];
    const { x, y, width, height, leader } = box;
    return [
      ...(leader
        ? [svg("path", { class: "perclust-join-leader", d: `M${leader.join("L")}` })]
        : []),
      svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 4 * textScale }),
      svg("text", { x, y, dy: "0.35em" }, box.isNamed ? named[i] : bare[i]),
    ];
  });
}

function titleOf(scene: GroupScene, errors: Errors, pair: number): string {
  const [from, to] = [errors.true[pair], errors.predicted[pair]];
  return `${clusterTitle(scene, from)} taken for ${clusterTitle(scene, to)}`;
}

function factsOf(errors: Errors, pair: number): Fact[] {
  const count = errors.count[pair];
  const all = errors.n_true[errors.true[pair]];
  return [
    ["rows", whole(count)],
    ["of the true class", `${percent(count / all)} of ${whole(all)}`],
  ];
}
