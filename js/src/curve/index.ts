import { axesMargins, drawAxes } from "../core/axes";
import { button, type Control, slider } from "../core/controls";
import { attributes, svg, whenChanged } from "../core/dom";
import { DETAIL } from "../core/help";
import { Plot } from "../core/plot";
import { Shell } from "../core/shell";
import type { Model, Store } from "../core/store";
import type { Viewport } from "../core/viewport";
import { widget } from "../core/widget";
import type { CurvePoint, CurveScene } from "../scenes";
import { headingOf, pointFacts } from "./captions";
import { curveLegend, drawCurve, placeOf } from "./drawing";
import { Player } from "./player";
import "./curve.css";

const PAUSE = 500;

function curveControls(store: Store, player: Player): Control[] {
  const scene = (): CurveScene => store.record("_scene");
  const betas = (): number[] => scene().points.map((point) => point.beta as number);
  const visible = (): boolean => store.canRequest("beta");
  const play = button({
    label: "Play",
    hint: "Raise Detail step by step, and watch the clusters split in the scatterplot",
    visible,
    press: () => {
      if (player.playing) player.stop();
      else player.play(betas());
    },
  });
  const refresh = (): void => {
    play.refresh();
    play.element.textContent = player.playing ? "Stop" : "Play";
  };
  return [
    { element: play.element, refresh },
    slider({
      ...DETAIL,
      value: () => scene().current.beta ?? Math.max(...betas()),
      stops: betas,
      change: (beta) => {
        player.stop();
        store.request({ beta });
      },
      pending: () => store.busy,
      visible,
    }),
  ];
}

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "curve");
  const { store } = shell;
  const plot = new Plot(shell, "Rate–distortion curve");
  const player = new Player(store, () => shell.redraw());
  const group = svg("g");
  const ring = svg("circle", { class: "perclust-pointed", r: 7, display: "none" });
  let drawn: { scene: CurveScene; view: Viewport } | null = null;
  let pause = 0;
  plot.overlay.append(group, ring);
  shell.addControls(curveControls(store, player));
  shell.signal.addEventListener("abort", () => {
    player.stop();
    clearTimeout(pause);
  });

  const nearest = (event: MouseEvent): { point: CurvePoint; at: [number, number] } | undefined => {
    if (!drawn) return undefined;
    const { scene, view } = drawn;
    const [x, y] = plot.locate(event);
    const gap = ([px, py]: [number, number]): number => Math.hypot(px - x, py - y);
    return [...scene.splits, ...scene.points]
      .map((point) => ({ point, at: placeOf(scene, view, point) }))
      .sort((a, b) => gap(a.at) - gap(b.at))[0];
  };
  plot.area.addEventListener("pointermove", (event) => {
    const found = nearest(event);
    if (!found || event.buttons) return;
    const { point, at } = found;
    attributes(ring, { cx: at[0], cy: at[1], display: null });
    if (!drawn?.scene.splits.includes(point)) {
      shell.tooltip.show(event, headingOf(point), pointFacts(point));
    } else {
      const split = `${point.n_clusters - 1} → ${point.n_clusters}`;
      shell.tooltip.show(event, `A cluster splits at ${headingOf(point)}`, [["clusters", split]]);
    }
  });
  plot.area.addEventListener("pointerleave", () => {
    attributes(ring, { display: "none" });
    shell.tooltip.hide();
  });
  plot.area.addEventListener("click", (event) => {
    const beta = nearest(event)?.point.beta;
    player.stop();
    if (beta && store.canRequest("beta")) store.request({ beta });
  });

  const marginsOf = whenChanged(axesMargins);
  const axes = whenChanged(drawAxes);
  const curve = whenChanged((scene: CurveScene, view: Viewport) => {
    drawCurve(group, scene, view);
    shell.legend.replaceChildren(curveLegend(scene));
  });
  const catchUp = whenChanged((stale: number) => {
    clearTimeout(pause);
    if (stale && store.stored == null) pause = window.setTimeout(() => store.request({}), PAUSE);
  });

  return shell.run(() => {
    const scene = store.record<CurveScene>("_scene");
    const stale = store.get<number>("_stale");
    const margins = marginsOf(scene, shell.textScale);
    const view = plot.layOut(scene, margins);
    axes(plot.backdrop, scene, view, margins);
    curve(scene, view);
    catchUp(stale);
    group.classList.toggle("perclust-curve-stale", stale > 0);
    shell.setStatus(scene.status);
    drawn = { scene, view };
    return stale === 0 || store.stored != null;
  });
}

export default widget(render);
