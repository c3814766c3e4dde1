/** A plot area that pans and zooms: canvases for the many marks, SVG below and above them. */
import "./plot.css";
import { select } from "d3-selection";
import { type D3ZoomEvent, type ZoomTransform, zoom, zoomIdentity } from "d3-zoom";
import { attributes, html, svg, whenChanged } from "./dom";
import type { Shell } from "./shell";
import { plotSize, type Viewport, viewportOf } from "./viewport";

export interface Margins {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** A plot area's place on the stage, in pixels. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

const MAX_ZOOM = 100;

export class Plot {
  /** Behind the marks and free to reach into the margins, with the plot area's origin. */
  readonly backdrop = svg("g");
  /** Over the marks, clipped to the plot area. */
  readonly overlay = svg("svg", { class: "perclust-overlay" });
  readonly area: HTMLElement;
  /** Whether a press belongs to something else than panning. */
  yields: (event: MouseEvent | TouchEvent) => boolean = () => false;
  /** The plots that zoom and pan with this one. */
  private peers: Plot[] = [];
  /** Of a twin, the plot that it was made from. */
  private leader: Plot | null = null;
  private readonly sheet = svg("svg", { class: "perclust-backdrop", "aria-hidden": true });
  private readonly behavior = zoom<HTMLElement, unknown>().scaleExtent([1, MAX_ZOOM]);
  private transform: ZoomTransform = zoomIdentity;
  private size: [number, number] = [0, 0];
  private readonly viewport = whenChanged(viewportOf);

  constructor(
    private readonly shell: Shell,
    label: string,
  ) {
    this.area = html("div", { class: "perclust-area", role: "group", tabindex: 0 }, this.overlay);
    this.name(label);
    this.sheet.append(this.backdrop);
    shell.stage.append(this.sheet, this.area);
    this.behavior
      .clickDistance(4)
      .filter((event) => this.accepts(event))
      .on("zoom", (event: D3ZoomEvent<HTMLElement, unknown>) => {
        this.transform = event.transform;
        for (const peer of this.peers) peer.zoomTo(event.transform);
        shell.tooltip.hide();
        shell.redraw();
      });
    select(this.area).call(this.behavior).on("dblclick.zoom", null);
    this.area.addEventListener("keydown", (event) => this.press(event));
    // d3-zoom swallows the press that would have given the plot the focus.
    this.area.addEventListener("click", () => {
      if (!this.engaged) this.area.focus({ preventScroll: true });
    });
  }

  get zoomed(): boolean {
    return this.transform.k > 1.001;
  }

  /** What a screen reader calls it. */
  name(label: string): void {
    const help = "Plus and minus zoom, 0 resets, Shift and the arrows pan.";
    attributes(this.area, { "aria-label": `${label}. ${help}` });
  }

  /** Another area, which zooms and pans with this one and shares its backdrop. */
  twin(): Plot {
    const twin = new Plot(this.shell, "");
    twin.sheet.remove();
    twin.peers = [this];
    twin.leader = this;
    this.peers.push(twin);
    return twin;
  }

  /** Add a canvas over the earlier ones. */
  addCanvas(layer: string): HTMLCanvasElement {
    const canvas = html("canvas", { "data-layer": layer, "aria-hidden": true });
    this.overlay.before(canvas);
    return canvas;
  }

  resetZoom(): void {
    select(this.area).call(this.behavior.transform, zoomIdentity);
  }

  /** Fit the plot to the view. The viewport is the same object until something in it changes. */
  layOut(screen: { width: number; height: number }, margins: Margins): Viewport {
    const room = this.shell.width - margins.left - margins.right;
    const [width, height] = plotSize(screen, room, this.shell.store.get<number>("height"));
    this.frame(width, height, margins);
    return this.place(screen, { left: margins.left, top: margins.top, width, height });
  }

  /** Size the stage and the backdrop for areas that together are so large. */
  frame(width: number, height: number, margins: Margins): void {
    const total = height + margins.top + margins.bottom;
    this.shell.stage.style.height = `${total}px`;
    this.shell.root.style.setProperty("--perclust-indent", `${margins.left}px`);
    attributes(this.sheet, { width: width + margins.left + margins.right, height: total });
    attributes(this.backdrop, { transform: `translate(${margins.left},${margins.top})` });
  }

  place(screen: { width: number; height: number }, { left, top, width, height }: Box): Viewport {
    if (width !== this.size[0] || height !== this.size[1]) this.resize(width, height);
    Object.assign(this.area.style, { left: `${left}px`, top: `${top}px` });
    this.area.classList.toggle("perclust-zoomed", this.zoomed);
    return this.viewport(screen, width, height, this.transform, this.shell.textScale);
  }

  /** A pointer's place in the plot area. */
  locate(event: MouseEvent): [number, number] {
    const box = this.area.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  /** The click that ends a drag must not clear the selection. */
  swallowClick(): void {
    const swallow = (event: Event): void => event.stopPropagation();
    const { stage } = this.shell;
    stage.addEventListener("click", swallow, { capture: true });
    setTimeout(() => stage.removeEventListener("click", swallow, { capture: true }));
  }

  private get engaged(): boolean {
    return this.area.matches(":focus-within");
  }

  private resize(width: number, height: number): void {
    const { leader } = this;
    const ratio = this.size[0] ? width / this.size[0] : 1;
    this.size = [width, height];
    Object.assign(this.area.style, { width: `${width}px`, height: `${height}px` });
    attributes(this.overlay, { width, height });
    const extent: [[number, number], [number, number]] = [[0, 0], this.size];
    this.behavior.extent(extent).translateExtent(extent);
    if (leader) this.zoomTo(leader.transform);
    else if (this.zoomed) {
      const { k, x, y } = this.transform;
      this.zoomTo(zoomIdentity.translate(x * ratio, y * ratio).scale(k));
    }
  }

  private zoomTo(transform: ZoomTransform): void {
    if (transform !== this.transform) select(this.area).call(this.behavior.transform, transform);
  }

  /** The wheel and one finger scroll the notebook until the plot has been clicked. */
  private accepts(event: WheelEvent | TouchEvent | MouseEvent): boolean {
    if (event.type === "wheel") return this.engaged || event.ctrlKey;
    const pans = this.zoomed && !this.yields(event);
    return "touches" in event ? event.touches.length > 1 || pans : event.button === 0 && pans;
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const area = select(this.area);
    const step = 40 / this.transform.k;
    const pan = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[
      event.key
    ];
    if (event.key === "+" || event.key === "=") this.behavior.scaleBy(area, 1.5);
    else if (event.key === "-") this.behavior.scaleBy(area, 1 / 1.5);
    else if (event.key === "0") this.resetZoom();
    else if (pan && (event.shiftKey || event.target === this.area)) {
      this.behavior.translateBy(area, pan[0] * step, pan[1] * step);
    } else return;
    event.preventDefault();
  }
}

/** Put RGBA bytes on a canvas of that size; null clears it. */
export function paint(
  canvas: HTMLCanvasElement,
  size: { width: number; height: number },
  image: Uint8ClampedArray<ArrayBuffer> | null,
): void {
  if (canvas.width !== size.width) canvas.width = size.width;
  if (canvas.height !== size.height) canvas.height = size.height;
  const context = canvas.getContext("2d");
  if (image) context?.putImageData(new ImageData(image, size.width, size.height), 0, 0);
  else context?.clearRect(0, 0, size.width, size.height);
}
