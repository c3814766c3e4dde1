/** How a panel shows that its group differs from all rows. views/scatter/chart_facets.py agrees. */
import "./facets.css";
import { svg } from "../core/dom";
import { legendEntry, legendItem } from "../core/legend";
import { percent } from "../core/text";
import { mix, rgb, type Theme } from "../core/theme";
import type { Fact } from "../core/tooltip";
import type { Viewport } from "../core/viewport";
import type { Naming } from "../explain/names";
import { type Disc, discScale } from "../points/discs";
import type { FacetScene } from "../scenes";
import { areaKeys, framed } from "./keys";
import { type Comparison, isPlain, type PartScene } from "./parts";

/** The least width in pixels of a panel whose discs get our names. */
const NAMED_WIDTH = 220;
/** A key needs some size to show, even if no group differs at all. */
const LEAST_KEYED = 1e-4;

type Verdict = "more" | "fewer" | "chance";

export function verdictOf({ group }: Comparison, disc: number): Verdict {
  return group.verdict[disc] > 0 ? "more" : group.verdict[disc] < 0 ? "fewer" : "chance";
}

/** With paler rows, so that grey discs stand out. */
export function quieted(theme: Theme): Theme {
  const [lone, dense] = theme.cloudRamp;
  return { ...theme, cloudRamp: [mix(rgb(theme.colors.rule), lone, 0.5), dense] };
}

export function comparisonFacts(comparison: Comparison, disc: number): Fact[] {
  const { group, expected } = comparison;
  const verdict = verdictOf(comparison, disc);
  const words = verdict === "chance" ? "within chance" : `${verdict}, beyond chance`;
  return [
    ["of this group", percent(group.share[disc])],
    ["of all rows", percent(expected[disc])],
    ["difference", `${words} (z = ${group.z[disc].toFixed(1).replace("-", "−")})`],
  ];
}

/** At each difference beyond chance, a ring of the size that the disc has for all rows. */
export function usualRings(
  discs: Disc[],
  comparison: Comparison | null,
  view: Viewport,
): SVGElement[] {
  if (!comparison || comparison.isDifference) return [];
  return discs.flatMap(({ x: cx, y: cy }, i) => {
    const verdict = verdictOf(comparison, i);
    const r = discScale(view) * comparison.group.usual_radius[i];
    const ring = { class: "perclust-usual", "data-verdict": verdict, cx, cy, r };
    return verdict === "chance" ? [] : [svg("circle", ring)];
  });
}

/** The user's own names; and where there is room, ours at the differences that a panel shows. */
export function isNamed(
  { group, isDifference }: Comparison,
  discs: Disc[],
  naming: Naming,
  view: Viewport,
): boolean[] {
  return discs.map(({ cluster }, i) => {
    const standsOut = isDifference ? group.verdict[i] !== 0 : group.verdict[i] > 0;
    return naming.get(cluster)?.kind === "own" || (standsOut && view.width >= NAMED_WIDTH);
  });
}

export function facetKeys(
  facets: FacetScene,
  { scene, comparison }: PartScene,
  view: Viewport,
): HTMLElement[] {
  const isDifference = comparison?.isDifference ?? false;
  const areas = facets.panels.map(({ share }) =>
    Math.max(...share.map((each, i) => Math.abs(each - (isDifference ? facets.expected[i] : 0)))),
  );
  const what = isDifference ? "difference in share" : "share of the group";
  const keys = areaKeys(scene.layout, Math.max(...areas, LEAST_KEYED), view, what);
  const sample = (verdict: Verdict, label: string): HTMLElement => {
    const [disc, ring] = { more: [6, 3.5], fewer: [3.5, 6], chance: [4.5, 0] }[verdict];
    const circle = (name: string, r: number): SVGElement =>
      svg("circle", { class: `perclust-${name}`, "data-verdict": verdict, r });
    const parts = isDifference
      ? [circle("disc", 5)]
      : isPlain(scene)
        ? [circle("disc", disc), circle("usual", ring)]
        : [circle("usual", 5)];
    return legendItem(framed(6, parts), label);
  };
  const items = [sample("more", "more"), sample("fewer", "fewer")];
  if (isPlain(scene)) items.push(sample("chance", "within chance"));
  const ring = isDifference ? [] : ["(a ring is the size for all rows)"];
  return [...keys, legendEntry("Against all rows", ...items, ...ring)];
}
