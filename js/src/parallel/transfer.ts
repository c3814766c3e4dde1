/** The key to line density, which is also the editor of its transfer function. */
import { attributes, html, svg, whenChanged } from "../core/dom";
import { legendEntry } from "../core/legend";
import { css, type Theme } from "../core/theme";
import { pointColor, transferAt } from "./color-tables";
import { follow, onKeys, placeIn } from "./drag";
import type { TransferPoint } from "./scene";
import type { State } from "./state";

const [WIDTH, HEIGHT, PAD] = [200, 40, 7];
const [BINS, MAX_POINTS, KEY_STEP] = [50, 16, 0.05];
const HELP =
  "Drag a point: across is density, up is opacity. Click to add one; double-click to remove it.";

const xOf = (density: number): number => PAD + density * WIDTH;
const yOf = (opacity: number): number => PAD + (1 - opacity) * HEIGHT;
const within = (value: number, low: number, high: number): number =>
  Math.min(Math.max(Math.round(value * 100) / 100, low), high);

/** The points with one of them moved, as far as its neighbours allow. */
export function withPoint(
  points: TransferPoint[],
  rank: number,
  density: number,
  opacity: number,
): TransferPoint[] {
  const at = within(density, points[rank - 1]?.[0] ?? 0, points[rank + 1]?.[0] ?? 1);
  const own = points[rank][2];
  return points.with(rank, own ? [at, within(opacity, 0, 1), own] : [at, within(opacity, 0, 1)]);
}

export class TransferEditor {
  readonly element: HTMLElement;
  private readonly plot = svg("svg", { width: WIDTH + 2 * PAD, height: HEIGHT + 2 * PAD });
  private readonly histogram = svg("path", { class: "perclust-histogram" });
  private readonly strips = svg("g", { "shape-rendering": "crispEdges" });
  private readonly curve = svg("path", { class: "perclust-transfer-curve" });
  private readonly handles = svg("g");
  private readonly picker = html("input", { type: "color", "data-export": "skip" });
  private chosen = Number.POSITIVE_INFINITY;
  private lastPress = { rank: -1, time: 0 };
  private readonly count = whenChanged((density: Uint8Array) => {
    const counts = new Array<number>(BINS).fill(0);
    for (const code of density) counts[Math.floor((code * BINS) / 256)]++;
    const most = Math.max(...counts);
    const steps = counts.map((n, bin) => `V${yOf(n / most)}H${xOf((bin + 1) / BINS)}`);
    attributes(this.histogram, { d: `M${xOf(0)},${yOf(0)}${steps.join("")}V${yOf(0)}` });
  });

  constructor(private readonly state: State) {
    const { plot, picker } = this;
    const frame = {
      class: "perclust-transfer-frame",
      x: PAD,
      y: PAD,
      width: WIDTH,
      height: HEIGHT,
    };
    attributes(plot, {
      class: "perclust-transfer",
      role: "group",
      "aria-label": "Density to colour (transfer function)",
    });
    plot.append(svg("title", {}, HELP), svg("rect", frame), this.strips, this.histogram);
    plot.append(this.curve, this.handles);
    plot.addEventListener("pointerdown", (event) => this.press(event));
    onKeys(plot, (event) => this.key(event));
    attributes(picker, { "aria-label": "Colour of the point", title: "Colour of the point" });
    const recolored = (): TransferPoint[] => {
      const [density, opacity] = state.transfer[this.chosen];
      return state.transfer.with(this.chosen, [density, opacity, picker.value]);
    };
    picker.addEventListener("input", () => state.draft({ transfer: recolored() }));
    picker.addEventListener("change", () => state.set({ transfer: recolored() }));
    const scale = html("span", { class: "perclust-key-item" }, "sparse", plot, "dense", picker);
    this.element = legendEntry("Line density", scale);
  }

  draw(theme: Theme, density: Uint8Array | null): void {
    this.element.hidden = !density;
    if (!density) return;
    const points = this.state.transfer;
    this.chosen = Math.min(this.chosen, points.length - 1);
    this.count(density);
    this.paint(theme, points, this.chosen);
  }

  private readonly paint = whenChanged((theme: Theme, points: TransferPoint[], chosen: number) => {
    const strips = Array.from({ length: 2 * BINS }, (_, i) => {
      const [color, opacity] = transferAt(theme, points, (i + 0.5) / (2 * BINS));
      const place = { x: xOf(i / (2 * BINS)), y: yOf(opacity), height: opacity * HEIGHT };
      return svg("rect", {
        ...place,
        width: WIDTH / (2 * BINS),
        fill: css(color, 0.2 + 0.7 * opacity),
      });
    });
    this.strips.replaceChildren(...strips);
    const corners = points.map(([density, opacity]) => `${xOf(density)},${yOf(opacity)}`);
    attributes(this.curve, { d: `M${xOf(0)},${yOf(points[0][1])}L${corners.join("L")}H${xOf(1)}` });
    while (this.handles.children.length > points.length) this.handles.lastChild?.remove();
    points.forEach(([density, opacity], rank) => {
      const handle = this.handles.children[rank] ?? this.handles.appendChild(svg("circle"));
      attributes(handle, {
        cx: xOf(density),
        cy: yOf(opacity),
        r: rank === chosen ? 5.5 : 4.5,
        fill: css(pointColor(theme, points, rank)),
        role: "slider",
        tabindex: 0,
        "aria-label": `Opacity at density ${density}`,
        "aria-valuemin": 0,
        "aria-valuemax": 1,
        "aria-valuenow": opacity,
      });
    });
    const digits = pointColor(theme, points, chosen).map((c) => c.toString(16).padStart(2, "0"));
    this.picker.value = `#${digits.join("")}`;
  });

  private press(event: PointerEvent): void {
    const { state, plot } = this;
    const [x, y] = placeIn(plot, event);
    let points = state.transfer;
    const gaps = points.map(([density, opacity]) => Math.hypot(xOf(density) - x, yOf(opacity) - y));
    let rank = gaps.indexOf(Math.min(...gaps));
    const moveTo = (toX: number, toY: number): void => {
      points = withPoint(points, rank, (toX - PAD) / WIDTH, 1 - (toY - PAD) / HEIGHT);
      state.draft({ transfer: points });
    };
    if (gaps[rank] > 10 && points.length < MAX_POINTS) {
      rank = points.filter(([density]) => xOf(density) < x).length;
      points = points.toSpliced(rank, 0, [0, 0]);
      moveTo(x, y);
    }
    // The pointer is captured, so the handle itself never gets a double-click event.
    const again = rank === this.lastPress.rank && event.timeStamp - this.lastPress.time < 400;
    this.lastPress = { rank, time: event.timeStamp };
    this.chosen = rank;
    follow(event, plot, {
      move: moveTo,
      end: (moved) => {
        const removed = again && !moved && points.length > 2;
        state.set({ transfer: removed ? points.toSpliced(rank, 1) : points });
      },
      cancel: () => state.draft(),
    });
  }

  private key({ key, target }: KeyboardEvent): boolean {
    const points = this.state.transfer;
    const rank = [...this.handles.children].indexOf(target as Element);
    const removing = (key === "Delete" || key === "Backspace") && points.length > 2;
    if (rank < 0 || !(removing || key.startsWith("Arrow"))) return false;
    const step = (more: string, less: string): number =>
      KEY_STEP * (Number(key === more) - Number(key === less));
    const density = points[rank][0] + step("ArrowRight", "ArrowLeft");
    const opacity = points[rank][1] + step("ArrowUp", "ArrowDown");
    this.chosen = rank;
    this.state.set({
      transfer: removing ? points.toSpliced(rank, 1) : withPoint(points, rank, density, opacity),
    });
    return true;
  }
}
