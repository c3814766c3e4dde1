/** How a node is marked, in every style. */
import { attributes } from "../core/dom";

export interface NodeState {
  /** The colour of its branch, or null to go by its kind. */
  color: string | null;
  /** How much of it a linked view has selected, or null. */
  linked: number | null;
  found: boolean;
  onPath: boolean;
  /** Whether its rows are selected with those of a node above it. */
  included: boolean;
}

export function showState(group: SVGElement, state: NodeState): void {
  group.style.setProperty("--perclust-branch", state.color);
  group.style.setProperty("--perclust-linked", state.linked == null ? null : `${state.linked}`);
  attributes(group, {
    "data-found": state.found ? "" : null,
    "data-included": state.included ? "" : null,
  });
}
