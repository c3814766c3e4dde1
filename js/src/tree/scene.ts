/** The records of `scenes/summary_tree.py` and `scenes/tree_index.py`. */

export interface NodeIndex {
  rank: ArrayLike<number>;
  parent: ArrayLike<number>;
  total: ArrayLike<number>;
  size: ArrayLike<number>;
  n_children: ArrayLike<number>;
  name: string[];
}

export interface TreeMarks {
  id: number;
  index: NodeIndex;
  n_shown: number;
  n_excluded: number;
  n_unreadable: number;
}

export interface Items {
  kind: Uint8Array;
  label: string[];
  node: Uint32Array;
  rank: Uint32Array;
  extent: Uint32Array;
  weight: Float64Array;
  size: Uint32Array;
  n_siblings: Uint32Array;
  branch: Int8Array;
}

export interface TreeScene {
  marks_id: number;
  items: Items;
  item: Uint32Array;
  parent: Int16Array;
  entropy: Float64Array;
  distortion: Float64Array;
  objective: Float64Array;
  gap: Float64Array;
  criterion: "entropy" | "hamming" | "depth";
  beta: number | null;
  default_n_nodes: number;
  most_useful: number | null;
  branches: string[];
  crumbs: [root: number | null, name: string][];
  more: NodeIndex;
}
