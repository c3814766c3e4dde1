/** The menu of the parallel coordinates' axes. */
import type { Control } from "../core/controls";
import { filling, html } from "../core/dom";
import type { Shell } from "../core/shell";
import type { ExploreScene } from "../scenes";

export function axesMenu(
  shell: Shell,
  scene: () => ExploreScene,
  change: (axes: number[]) => void,
): Control {
  const summary = html("summary");
  const list = html("div", { role: "group", "aria-label": "Parallel axes" });
  const element = html("details", { class: "perclust-axes-menu" }, summary, list);
  const boxes = (): HTMLInputElement[] => [...list.querySelectorAll("input")];
  const fill = filling(list, (_key: string) =>
    scene().columns.map(({ position, title }) =>
      html("label", {}, html("input", { type: "checkbox", value: position }), title),
    ),
  );
  list.addEventListener("change", () =>
    change(boxes().flatMap((box) => (box.checked ? [Number(box.value)] : []))),
  );
  element.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    element.open = false;
    summary.focus();
  });
  const closeFromOutside = (event: Event): void => {
    if (!event.composedPath().includes(element)) element.open = false;
  };
  document.addEventListener("pointerdown", closeFromOutside, { signal: shell.signal });
  const refresh = (): void => {
    const { columns, axes } = scene();
    fill(JSON.stringify(columns));
    summary.textContent = `${axes.length} parallel axes`;
    for (const box of boxes()) box.checked = axes.includes(Number(box.value));
  };
  return { element, refresh };
}
