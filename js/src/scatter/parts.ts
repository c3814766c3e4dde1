/** What each panel shows: all rows, one group's, or how one group differs. Needs no DOM. */
import type { GroupPanel, ScatterMarks, ScatterScene } from "../scenes";
import { picked, valuesOf } from "./channel-values";

export interface PartMarks {
  marks: ScatterMarks;
  /** Where the marks are one group's, each one's place among all marks. */
  members: Uint32Array | null;
}

/** A group, as one panel sets it against all rows. */
export interface Comparison {
  group: GroupPanel;
  expected: Float64Array;
  heading: string;
  /** The heading where there is little room. */
  label: string;
  nRows: number;
  /** Whether a disc's area is the difference, and not the share. */
  isDifference: boolean;
}

export interface PartScene {
  scene: ScatterScene;
  comparison: Comparison | null;
}

/** The marks of each panel. They outlive a refit. */
export function marksByPanel(all: ScatterMarks, isSplit: boolean): PartMarks[] {
  if (!all.facets || !isSplit) return [{ marks: all, members: null }];
  const lists = all.facets.labels.map((): number[] => []);
  all.facets.group.forEach((group, mark) => void lists[group].push(mark));
  const count = all.x.length;
  return lists.map((list) => {
    const members = Uint32Array.from(list);
    const marks = {
      ...all,
      x: picked(all.x, members, count),
      y: picked(all.y, members, count),
      counts: all.counts && picked(all.counts, members, count),
      channel_values: all.channel_values && valuesOf(all.channel_values, members, count),
    };
    return { marks, members };
  });
}

/** `chosen` is the label of the group whose differences are shown, unless `isSplit`. */
export function scenesByPanel(
  marks: ScatterMarks,
  all: ScatterScene,
  isSplit: boolean,
  chosen: string | null,
): PartScene[] {
  if (!marks.facets || !all.facets) return [{ scene: all, comparison: null }];
  const { title, labels, n_rows } = marks.facets;
  const { panels, expected, most_unlike, difference_unit: unit } = all.facets;
  if (isSplit) {
    return panels.map((group, i) => {
      const { layout, slices, outliers, share: weight } = group;
      return {
        scene: { ...all, layout, slices, outliers, centroids: { ...all.centroids, weight } },
        comparison: {
          group,
          expected,
          heading: `${title}: ${labels[i]}`,
          label: labels[i],
          nRows: n_rows[i],
          isDifference: false,
        },
      };
    });
  }
  const i = chosen != null && labels.includes(chosen) ? labels.indexOf(chosen) : most_unlike;
  const group = panels[i];
  const radius = group.difference_radius;
  const layout = { ...all.layout, style: "area" as const, unit, radius, least_share: null };
  const heading = `${title}: ${labels[i]}, against all rows`;
  return [
    {
      scene: { ...all, layout, channel_values: null, slices: null },
      comparison: {
        group,
        expected,
        heading,
        label: labels[i],
        nRows: n_rows[i],
        isDifference: true,
      },
    },
  ];
}

/** Whether the discs are drawn as they are, with no glyphs. */
export function isPlain(scene: ScatterScene): boolean {
  return !scene.channel_values && scene.layout.style === "area";
}
