/** The clusters' names: Python's, under the user's own, which are edited in place. */
import { html, whenChanged } from "../core/dom";
import type { Selection } from "../core/selection";
import type { Shell } from "../core/shell";
import type { ClusterNames } from "../scenes";
import { OnDemand } from "./on-demand";

const REST = 250;
const EDITOR_WIDTH = 170;

export interface Name {
  text: string;
  kind: "own" | "words" | "range";
}

/** By cluster number. A name that the user has emptied is there, with no text. */
export type Naming = ReadonlyMap<number, Name>;

export function namingOf(found: ClusterNames | null, own: Record<string, string>): Naming {
  const naming = new Map<number, Name>();
  found?.texts.forEach((text, cluster) => {
    if (text) naming.set(cluster, { text, kind: found.is_range[cluster] ? "range" : "words" });
  });
  for (const [cluster, text] of Object.entries(own)) naming.set(+cluster, { text, kind: "own" });
  return naming;
}

/** The cluster that a label on the plot stands for. */
export function labeledCluster(target: EventTarget | null): number | null {
  const label = target instanceof Element ? target.closest("[data-name-of]") : null;
  return label ? Number(label.getAttribute("data-name-of")) : null;
}

export class Names {
  /** A name that came with the input. */
  given: (cluster: number) => string | null = () => null;
  readonly sent: OnDemand<ClusterNames>;
  private readonly merged = whenChanged(namingOf);

  constructor(
    private readonly shell: Shell,
    private readonly selection: Selection,
  ) {
    this.sent = new OnDemand(shell, "_names", { names: true }, REST);
    const renameAt = (event: Event): void => {
      const cluster = labeledCluster(event.target) ?? selection.markOf(event.target)?.cluster;
      if (cluster == null) return;
      event.stopPropagation();
      this.rename(cluster, event.target as Element);
    };
    shell.root.addEventListener("dblclick", renameAt);
    shell.root.addEventListener("keydown", (event) => {
      if (event.key === "F2") renameAt(event);
    });
  }

  /** The same object until a name changes. */
  get naming(): Naming {
    return this.merged(this.sent.read().value, this.shell.store.get("names"));
  }

  textOf(cluster: number): string | null {
    return this.naming.get(cluster)?.text || this.given(cluster);
  }

  /** Above a rule. A range is found apart from the rule, so it must not pass for a second one. */
  heading(cluster: number, rule?: string): string | null {
    const text = this.textOf(cluster);
    const isRough = this.naming.get(cluster)?.kind === "range" && text !== rule;
    return isRough ? `${text} (roughly)` : text;
  }

  /** For a tooltip's heading. */
  title(cluster: number): string {
    const text = this.naming.get(cluster)?.text;
    return text ? `Cluster ${cluster}: ${text}` : (this.given(cluster) ?? `Cluster ${cluster}`);
  }

  /** Open a field over an element. Enter keeps the text, and Esc does not. */
  rename(cluster: number, over: Element): void {
    const { root, tooltip } = this.shell;
    const label = `Name of cluster ${cluster}`;
    const input = html("input", { type: "text", class: "perclust-rename", "aria-label": label });
    const before = this.textOf(cluster) ?? "";
    const frame = root.getBoundingClientRect();
    const box = over.getBoundingClientRect();
    const left = box.left + box.width / 2 - frame.left - EDITOR_WIDTH / 2;
    input.value = before;
    input.style.width = `${EDITOR_WIDTH}px`;
    input.style.left = `${Math.max(Math.min(left, frame.width - EDITOR_WIDTH), 0)}px`;
    input.style.top = `${box.top + box.height / 2 - frame.top}px`;
    const close = (): void => {
      if (input.value.trim() !== before) this.keep(cluster, input.value.trim());
      input.remove();
    };
    input.addEventListener("blur", close, { once: true });
    input.addEventListener("keydown", (event) => {
      event.stopPropagation();
      if (event.key === "Escape") input.value = before;
      else if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      input.blur();
      this.selection.elementOf(cluster)?.focus({ preventScroll: true });
    });
    tooltip.hide();
    root.append(input);
    input.focus({ preventScroll: true });
    input.select();
  }

  /** Emptying the user's name brings ours back, and emptying ours hides it. */
  private keep(cluster: number, text: string): void {
    const { store } = this.shell;
    const { [cluster]: old, ...others } = store.get<Record<string, string>>("names");
    store.set({ names: !text && old ? others : { ...others, [cluster]: text } });
  }
}
