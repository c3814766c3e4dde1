/** Reading a group map's records. */
import type { Naming } from "../explain/names";
import type { RegionFrame } from "../points/lasso";
import type { RegionAxis } from "../points/region";
import type { GroupMarks, GroupScene } from "../scenes";

export function clusterTitle(scene: GroupScene, cluster: number): string {
  const name = scene.names[cluster];
  return scene.named && name !== String(cluster) ? name : `Cluster ${cluster}`;
}

/** Several clusters may earn the same name, so those that Python found follow their numbers. */
export function withNames(scene: GroupScene, naming: Naming): GroupScene {
  if (naming.size === 0) return scene;
  const names = scene.names.map((given, cluster) => {
    const name = naming.get(cluster);
    if (!name?.text) return given;
    return name.kind === "own" || scene.named ? name.text : `${cluster} · ${name.text}`;
  });
  return { ...scene, names, named: true };
}

/** Null in three dimensions. Marks on the edge are put where a region finds them. */
export function regionFrame(marks: GroupMarks): RegionFrame | null {
  if (marks.z) return null;
  const axis = (i: number): RegionAxis => {
    const ends = { low: marks.low[i], high: marks.high[i] };
    return { kind: "number", scale: "linear", categories: [], constant: 1, ...ends };
  };
  const [x, y] = [marks.x, marks.y].map((drawn, i) => {
    const places = Float32Array.from(drawn);
    marks.beyond.forEach((mark, n) => {
      places[mark] = 65535 * marks.beyond_places[2 * n + i];
    });
    return places;
  });
  return { axes: [axis(0), axis(1)], x, y, width: marks.width, height: marks.height };
}
