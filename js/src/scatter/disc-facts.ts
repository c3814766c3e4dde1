/** What a disc's tooltip says beyond its centre. */
import { percent } from "../core/text";
import type { Fact } from "../core/tooltip";
import type { ScatterMarks, ScatterScene } from "../scenes";
import { slicesByDisc } from "./centroids";

const MAX_CLASSES = 5;

/** For each disc that is a mix, the shares of its largest classes. */
export function mixFacts(marks: ScatterMarks, scene: ScatterScene): Fact[][] {
  const legend = marks.keys.find((key) => key.option === "color")?.legend;
  const names = new Map<number, string>();
  if (legend?.missing) names.set((scene.channel_values?.palette?.length ?? 0) - 1, "missing");
  else legend?.samples.color?.forEach((color, i) => void names.set(color, legend.labels[i]));
  return slicesByDisc(scene.slices, scene.centroids.number.length).map((slices) =>
    (slices.length > 1 ? slices : [])
      .filter(({ color }) => names.has(color))
      .sort((a, b) => b.share - a.share)
      .slice(0, MAX_CLASSES)
      .map(({ color, share }): Fact => [names.get(color) ?? "", percent(share)]),
  );
}
