/** Lists beside the tree: what the selected nodes hold, and where the nodes that were found went. */
import { html } from "../core/dom";
import { counted, whole } from "../core/text";
import type { AmountFormat, LeafList } from "../scenes";
import { amount } from "./amounts";
import type { Catalog } from "./catalog";
import { largestLeaves, pathTo } from "./largest";
import type { Found } from "./search";
import { holderOf, marked, type Summary, type SummaryNode, titleOf } from "./summary";

const MAX_LISTED = 40;

function section(
  name: string,
  head: (Node | string)[],
  note: string,
  rows: HTMLElement[],
  more: number,
): HTMLElement {
  const rest =
    more > 0 ? [html("div", { class: "perclust-tree-aside" }, `and ${whole(more)} more`)] : [];
  return html(
    "div",
    { class: `perclust-tree-section perclust-tree-${name}` },
    html("div", { class: "perclust-tree-head" }, ...head),
    html("div", { class: "perclust-tree-aside" }, note),
    html("div", { class: "perclust-tree-rows", role: "list" }, ...rows),
    ...rest,
  );
}

function row(name: Node | string, aside: string, weight: string, part: number): HTMLElement {
  const bar = html("span", { class: "perclust-tree-bar" });
  bar.style.width = `${100 * part}%`;
  const text = html("span", { class: "perclust-tree-name" }, name, " ");
  text.append(html("span", { class: "perclust-tree-aside" }, aside));
  text.title = text.textContent ?? "";
  const parts = [bar, text, html("span", {}, weight)];
  return html("div", { class: "perclust-tree-row", role: "listitem" }, ...parts);
}

function pressable(label: string, kind: string, press: () => void): HTMLElement {
  const element = html("button", { type: "button", class: kind }, label);
  element.addEventListener("click", press);
  return element;
}

export function holdings(
  node: SummaryNode,
  catalog: Catalog,
  form: AmountFormat,
  drill: (() => void) | null,
): HTMLElement {
  const { entries, count } = catalog.heldBy(node);
  const listed = entries.slice(0, MAX_LISTED);
  const rows = listed.map(({ name, size, total, isPart }) =>
    row(
      marked(name || "Unnamed", isPart),
      size > 1 ? counted(size, "node") : "",
      amount(total, form),
      total / listed[0].total || 0,
    ),
  );
  const holds = node.kind === "node" ? "Shown alone" : `Holds ${counted(node.size, "node")}`;
  const note = `${holds} · ${node.caption}`;
  const head: HTMLElement[] = [html("strong", {}, titleOf(node))];
  if (drill) head.push(pressable("Summarise", "perclust-button", drill));
  return section("holds", head, note, rows, count - listed.length);
}

/** The heaviest leaves at any depth, unless they are the children that `holdings` lists. */
export function largest(
  node: SummaryNode,
  catalog: Catalog,
  form: AmountFormat,
  list: LeafList,
): HTMLElement[] {
  const leaves = largestLeaves(node, catalog, list.most);
  if (!leaves.length) return [];
  const rows = leaves.map((leaf) => {
    const path = pathTo(leaf, node, catalog, list);
    const name = marked(leaf.name || "Unnamed", leaf.isPart);
    return row(name, path && `in ${path}`, amount(leaf.total, form), leaf.total / leaves[0].total);
  });
  const note = `At any depth below ${titleOf(node)}`;
  return [section("largest", [html("strong", {}, list.title)], note, rows, 0)];
}

export function matches(
  found: Found,
  summary: Summary,
  form: AmountFormat,
  select: (node: SummaryNode) => void,
  isPart: boolean,
): HTMLElement {
  const rows = found.entries.slice(0, MAX_LISTED).flatMap((entry) => {
    const holder = holderOf(summary, entry.rank);
    if (!holder) return [];
    const isShown = holder.rank === entry.rank;
    const parent = found.catalog.at(entry.parent)?.name;
    const inParent = parent && entry.parent !== holder.rank ? `in ${parent} ` : "";
    const where = isShown
      ? `shown${parent ? `, in ${parent}` : ""}`
      : `${inParent}→ ${titleOf(holder)}`;
    const name = pressable(marked(entry.name, entry.isPart), "perclust-tree-text-button", () =>
      select(holder),
    );
    return [row(name, where, amount(entry.total, form), 0)];
  });
  const count = found.count ?? found.entries.length;
  const title = `${count ? counted(count, "node") : "No nodes"} found${isPart ? " in this part" : ""}`;
  let note = "";
  if (found.count == null) note = `Among the ${whole(found.catalog.size)} heaviest nodes`;
  else if (count > found.entries.length)
    note = `The heaviest ${whole(found.entries.length)} are marked`;
  return section("found", [html("strong", {}, title)], note, rows, count - rows.length);
}

/** The way back up. The last step is where the view is, unless some of that is left out. */
export function breadcrumb(
  steps: readonly (readonly [number | null, string])[],
  isPartial: boolean,
  go: ((root: number | null) => void) | null,
): (Node | string)[] {
  if (steps.length === 1 && !isPartial) return [];
  const here = (name: string): HTMLElement => html("strong", { "aria-current": "location" }, name);
  const parts: (Node | string)[] = steps.map(([root, label], i) => {
    const name = label || "Unnamed";
    if (i === steps.length - 1 && !isPartial) return here(name);
    return go ? pressable(name, "perclust-tree-text-button", () => go(root)) : name;
  });
  if (isPartial) parts.push(here("the others"));
  return parts.flatMap((part, i) =>
    i ? [html("span", { "aria-hidden": true }, "›"), part] : [part],
  );
}
