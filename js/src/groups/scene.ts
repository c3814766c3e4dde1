/** Reading a group map's scene. */
import type { GroupScene } from "../scenes";

export function clusterTitle(scene: GroupScene, cluster: number): string {
  return scene.named ? scene.names[cluster] : `Cluster ${cluster}`;
}
