/** The names beside the discs. views/scatter/chart_names.py has the same rules. */
import { svg } from "../core/dom";
import { FONT_SIZE, shortenedName, textWidth } from "../core/text";
import type { Viewport } from "../core/viewport";
import type { Name, Naming } from "../explain/names";
import type { Disc } from "../points/discs";
import { type Label, nearestPoint, placeLabels } from "../points/labels";
import type { ScatterScene } from "../scenes";
import { leader } from "./annotations";

/** In pixels. Discs this close that have one name share a label. Ranges keep as far from any. */
const NEIGHBORS = 130;
const RANGE_ROOM = 110;
/** Those distances are zero with few discs in sight, and grow to their full size with many. */
const FEW_DISCS = 12;
const MANY_DISCS = 25;
/** Among many discs the names are a little smaller than other text. */
const CROWDED_FONT = 10;
/** A name's width at most; and that of its second try, if it finds no place. */
const LONGEST = 190;
const SHORTER = 125;
const LEADING = 3;
/** A label tries so many distances from its disc. At all but the first it has a line to it. */
const MAX_STEPS = 3;
const MAX_LABELS = 60;
const ORDER = ["own", "class", "words", "range"];

interface Named {
  disc: Disc;
  weight: number;
  text: string;
  kind: Name["kind"] | "class";
}

/** The user's names first, then classes, then words, and ranges last; among equals, large first. */
function candidates(scene: ScatterScene, discs: Disc[], naming: Naming): Named[] {
  const byClass = new Map(scene.class_labels.map(({ disc, text }) => [disc, text]));
  const found = discs.flatMap((disc, i): Named[] => {
    const name = naming.get(disc.cluster);
    const label = byClass.get(i);
    const best = label && name?.kind !== "own" ? { text: label, kind: "class" as const } : name;
    return best?.text ? [{ disc, weight: scene.centroids.weight[i], ...best }] : [];
  });
  return found.sort((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind) || b.weight - a.weight);
}

/** "state CA" repeats the class "CA". */
function repeats({ text }: Named, earlier: Named): boolean {
  return text === earlier.text || (earlier.kind === "class" && text.endsWith(` ${earlier.text}`));
}

function chosen(all: Named[], nDiscs: number): Named[] {
  const crowding = Math.min(Math.max((nDiscs - FEW_DISCS) / (MANY_DISCS - FEW_DISCS), 0), 1);
  const kept: Named[] = [];
  for (const each of all) {
    const gap = ({ disc }: Named): number => Math.hypot(disc.x - each.disc.x, disc.y - each.disc.y);
    const isShared = kept.some(
      (other) => repeats(each, other) && gap(other) < crowding * NEIGHBORS,
    );
    const isCrowded =
      each.kind === "range" && kept.some((other) => gap(other) < crowding * RANGE_ROOM);
    if (each.kind === "own" || !(isShared || isCrowded)) kept.push(each);
    if (kept.length === MAX_LABELS) break;
  }
  return kept;
}

/** Zooming parts the discs, so more names find room. `among` says which discs may have one. */
export function discNames(
  scene: ScatterScene,
  discs: Disc[],
  naming: Naming,
  view: Viewport,
  among: boolean[] | null,
): SVGElement[] {
  const inSight = ({ x, y }: Disc): boolean => x > 0 && x < view.width && y > 0 && y < view.height;
  const allowed = new Set(discs.filter((disc, i) => inSight(disc) && (among?.[i] ?? true)));
  const all = candidates(scene, discs, naming).filter(({ disc }) => allowed.has(disc));
  const nDiscs = discs.filter(inSight).length;
  const named = chosen(all, nDiscs);
  const isCrowded = nDiscs >= MANY_DISCS;
  const font = isCrowded ? CROWDED_FONT : FONT_SIZE;
  const { textScale } = view;
  const measure = textWidth(font * textScale, 600);
  const ordered = [...new Set([...named.map(({ disc }) => disc), ...discs.filter(inSight)])];
  const cutTo = (room: number, i: number): string =>
    shortenedName(named[i].text, room * textScale, measure);
  const placesOf = (texts: string[]): (Label | null)[] => {
    const height = (font + LEADING) * textScale;
    const sizes = texts.map((text) => ({ width: measure(text) + 4, height }));
    return placeLabels(ordered, sizes, view, MAX_STEPS, true);
  };
  const firstTry = placesOf(named.map((_, i) => cutTo(LONGEST, i)));
  const texts = firstTry.map((label, i) => cutTo(label ? LONGEST : SHORTER, i));
  return placesOf(texts).flatMap((label, i) => {
    if (!label) return [];
    const place = {
      x: label.x,
      y: label.y + 0.35 * font * textScale,
      "data-crowded": isCrowded ? "" : null,
      "data-name-of": named[i].disc.cluster,
    };
    const name = svg("text", { class: "perclust-disc-name", ...place }, texts[i]);
    return label.isAway ? [name, leader(ordered[i], nearestPoint(label, ordered[i]))] : [name];
  });
}
