/** The bar over an exploration: menus, thumbnails of other pairs, and the reasons. */
import "./explore.css";
import { type Choices, type Control, dropdown } from "../core/controls";
import { filling, html } from "../core/dom";
import { ask, unanswered } from "../core/relay";
import { Shell } from "../core/shell";
import type { Model } from "../core/store";
import { widget } from "../core/widget";
import type { ExploreScene } from "../scenes";
import { axesMenu } from "./axes-menu";
import { thumbnailButton } from "./thumbnails";

const MENU_HINTS = {
  x: "The column on the horizontal axis",
  y: "The column on the vertical axis",
  color: "The column that colours the rows",
};

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const shell = new Shell(model, el, "explore");
  const { store } = shell;
  // Every choice needs Python.
  if (store.stored) el.style.display = "none";
  /** With what Python has not answered yet, so that a menu does not jump back. */
  const scene = (): ExploreScene => ({
    ...store.record<ExploreScene>("_scene"),
    ...unanswered(store),
  });
  const columns = (): Choices<number | null> =>
    scene().columns.map(({ position, title }) => [position, title]);
  const menu = (label: string, key: "x" | "y" | "color", first: Choices<null> = []): Control =>
    dropdown({
      label,
      hint: MENU_HINTS[key],
      choices: () => [...first, ...columns()],
      value: () => scene()[key] ?? null,
      change: (position) => ask(store, { [key]: position }),
    });
  const menus = html("div", { class: "perclust-menus" });
  const pairs = html("div", { class: "perclust-pairs", role: "group", "aria-label": "Best pairs" });
  shell.addControls([menus, pairs].map((element) => ({ element, refresh() {} })));
  shell.addControls(
    [
      menu("Across", "x"),
      menu("Up", "y"),
      menu("Colour", "color", [[null, "none"]]),
      axesMenu(shell, scene, (axes) => ask(store, { axes })),
    ],
    menus,
  );
  shell.downloads.append(html("i", {}, "(drawn columns only)"));
  const drawPairs = filling(pairs, (_key: string, ink: typeof shell.theme.summary) =>
    scene().thumbnails.map((each) =>
      thumbnailButton(each, scene().columns, ink, () => ask(store, { x: each.x, y: each.y })),
    ),
  );

  return shell.run(() => {
    const { x, y, thumbnails, reasons } = scene();
    drawPairs(JSON.stringify(thumbnails.map((each) => [each.x, each.y])), shell.theme.summary);
    thumbnails.forEach((each, i) => {
      pairs.children[i].ariaPressed = String(each.x === x && each.y === y);
    });
    shell.setStatus({ facts: [reasons.join(" ")], notes: [] });
    return true;
  });
}

export default widget(render);
