// Written by `python -m scripts.scene_types`. Change the dataclasses, not this file.

/** views/scatter/scene.py */
export interface ScatterMarks {
  id: number;
  x_axis: AxisScene;
  y_axis: AxisScene;
  width: number;
  height: number;
  x: Uint16Array;
  y: Uint16Array;
  counts: Float32Array | null;
  details: Details | null;
  n_shown: number;
  set_aside: Record<string, number>;
  channel_values: ChannelValues | null;
  keys: ChannelKey[];
  facets: FacetMarks | null;
  cropped: string[];
}

/** views/scatter/scene.py */
export interface ScatterScene {
  marks_id: number;
  centroids: Centroids;
  layout: DiscLayout;
  outliers: OutlierMarks;
  memberships: Memberships;
  n_clusters: number;
  max_clusters: number;
  beta: number | null;
  beta_range: [number, number];
  status: Status;
  channel_values: ChannelValues | null;
  channels: ChannelUse[];
  slices: Slices | null;
  class_labels: ClassLabel[];
  facets: FacetScene | null;
}

/** views/scatter/linked.py */
export interface LinkedSelection {
  opacity: Uint8Array;
  shares: Float32Array;
  backing: Float32Array;
}

/** views/parallel/scene.py */
export interface ParallelMarks {
  id: number;
  axes: AxisMarks[];
  details: Details | null;
  n_shown: number;
  status: Status;
  left_out: Record<string, string>;
  correlations: Correlations;
  spare: FieldsScene | null;
  auto: AutoOrder | null;
}

/** views/parallel/scene.py */
export interface ParallelScene {
  marks_id: number;
  fit: FitScene;
  status: Status;
  fields: FieldsScene | null;
  density: Uint8Array | null;
  color: AxisMarks | null;
  spread: (Uint16Array | null)[];
  outliers: OutlierLines;
  any_order: Caution[];
}

/** views/parallel/scene.py */
export interface Tally {
  selected: number[];
  brushes: Brush[];
  of: number;
  count: number;
}

/** views/tree/index.py */
export interface TreeMarks {
  id: number;
  index: NodeIndex;
  n_shown: number;
  n_excluded: number;
}

/** views/tree/scene.py */
export interface TreeScene {
  marks_id: number;
  items: Items;
  item: Uint32Array;
  parent: Int16Array;
  objective: Float64Array;
  statuses: Status[];
  amounts: AmountFormat;
  criterion: string;
  beta: number | null;
  default_n_nodes: number;
  most_useful: number | null;
  branches: string[];
  crumbs: [number | null, string][];
  levels: string[];
  measure: string;
  leaf_list: LeafList | null;
  more: NodeIndex;
}

/** views/tree/index.py */
export interface SearchAnswer {
  count: number;
  index: NodeIndex;
}

/** views/groups/scene.py */
export interface GroupMarks {
  id: number;
  width: number;
  height: number;
  x: Uint16Array;
  y: Uint16Array;
  z: Uint16Array | null;
  box: number[];
  counts: Float32Array | null;
  color: Uint8Array;
  misfits: Uint32Array;
  beyond: Uint32Array;
  beyond_places: Float32Array;
  low: number[];
  high: number[];
  tooltip_data: TooltipData | null;
  thumbnails: ThumbnailSet | null;
  is_strip: boolean;
}

/** views/groups/scene.py */
export interface GroupScene {
  marks_id: number;
  centroids: Centroids;
  z: Float64Array | null;
  names: string[];
  named: boolean;
  colors: number[];
  memberships: Memberships;
  contours: Contour[];
  overlaps: number[][];
  confused: number[][];
  misfit_kl: number;
  path: number[][];
  status: Status;
  errors: Errors | null;
}

/** views/groups/error_panel.py */
export interface ErrorPanel {
  kind: (string | null)[];
  panel: Panel;
}

/** views/base/names.py */
export interface ClusterNames {
  texts: (string | null)[];
  is_range: boolean[];
  withheld: boolean;
}

/** views/base/panel.py */
export interface Panel {
  name: string | null;
  gist: string | null;
  n_rows: number;
  n_all: number;
  soft_share: number | null;
  is_compared: boolean;
  is_sample: boolean;
  charts: ColumnChart[];
  n_more_columns: number;
  rule: RuleText | null;
  remarks: string[];
  rows: RowPage;
}

/** views/base/panel.py */
export interface SavedSelection {
  clusters: number[];
  narrowing: Record<string, unknown>;
  panel: Panel;
}

/** views/curve/scene.py */
export interface CurveScene {
  x_axis: AxisScene;
  y_axis: AxisScene;
  width: number;
  height: number;
  points: CurvePoint[];
  splits: CurvePoint[];
  current: CurvePoint;
  status: Status;
}

/** views/explore/scene.py */
export interface ExploreScene {
  columns: MenuColumn[];
  x: number;
  y: number;
  color: number | null;
  axes: number[];
  thumbnails: Thumbnail[];
  reasons: string[];
}

/** views/studio/scene.py */
export interface Design {
  settings: Record<string, unknown>;
  n_drawn: number;
  pins: string[];
  is_full: boolean;
  code: string | null;
  code_problem: string | null;
}

/** views/studio/scene.py */
export interface ScatterDesign {
  settings: Record<string, unknown>;
  n_drawn: number;
  pins: string[];
  is_full: boolean;
  code: string | null;
  code_problem: string | null;
  columns: ColumnChoice[];
  x: number;
  y: number;
  channels: Record<string, ChannelChoice>;
  has_own_glyph: boolean;
  position_share: number;
  max_clusters: number;
  beta_range: [number, number];
}

/** views/studio/scene.py */
export interface ParallelDesign {
  settings: Record<string, unknown>;
  n_drawn: number;
  pins: string[];
  is_full: boolean;
  code: string | null;
  code_problem: string | null;
  axes: AxisChoice[];
}

/** views/studio/scene.py */
export interface TreeDesign {
  settings: Record<string, unknown>;
  n_drawn: number;
  pins: string[];
  is_full: boolean;
  code: string | null;
  code_problem: string | null;
  max_nodes: number;
  own_name: string | null;
  by_level: number[];
  is_proved: boolean;
}

/** views/studio/scene.py */
export interface ReportScene {
  names: string[];
  measures: Measures[];
  scores: Float64Array | null;
  n_scored: number;
  n_shown: number;
  figure: Misplacements | null;
  lit: boolean;
}

/** views/base/axes.py */
export interface AxisScene {
  title: string;
  kind: "number" | "date" | "category" | "text";
  scale: "linear" | "log" | "symlog";
  low: number;
  high: number;
  categories: string[];
  constant: number;
}

/** views/base/tooltips.py */
export interface Details {
  titles: string[];
  texts: string[][];
}

/** perception/encoding.py */
export interface ChannelValues {
  color: Uint16Array | null;
  palette: string[] | null;
  size: Float32Array | null;
  shape: Uint8Array | null;
  tilt: Float32Array | null;
  depth: Float32Array | null;
  ellipse: Float32Array | null;
  outline: Int8Array | null;
  n_vertices: number | null;
  shade: Uint8Array | null;
  shades: string[] | null;
}

/** views/scatter/channels.py */
export interface ChannelKey {
  option: string;
  title: string;
  legend: Legend;
  column: string;
  classes: string[];
  ticks: RampTick[];
}

/** views/scatter/facets.py */
export interface FacetMarks {
  title: string;
  labels: string[];
  n_rows: number[];
  group: Uint8Array;
}

/** views/base/centroids.py */
export interface Centroids {
  number: Uint16Array;
  x: Float64Array;
  y: Float64Array;
  weight: Float64Array;
  unit_radius: number;
  details: Details;
}

/** views/scatter/discs.py */
export interface DiscLayout {
  style: "area" | "ring" | "plain";
  unit: number;
  largest: number;
  body: Float64Array;
  hole: Float64Array;
  radius: Float64Array;
  shift_x: Float64Array;
  shift_y: Float64Array;
  moved: Uint32Array;
  least_share: number | null;
}

/** views/scatter/outliers.py */
export interface OutlierMarks {
  x: Uint16Array;
  y: Uint16Array;
}

/** views/base/memberships.py */
export interface Memberships {
  cluster: Uint16Array;
  tile: Uint32Array;
  values: Uint8Array;
  group_starts: Uint8Array | null;
}

/** views/base/status.py */
export interface Status {
  facts: string[];
  notes: string[];
  warnings: Caution[];
}

/** views/scatter/channels.py */
export interface ChannelUse {
  option: string;
  weight: number;
  share: number;
}

/** views/scatter/pies.py */
export interface Slices {
  disc: Uint16Array;
  color: Uint16Array;
  share: Float32Array;
}

/** views/scatter/pies.py */
export interface ClassLabel {
  text: string;
  disc: number;
}

/** views/scatter/facets.py */
export interface FacetScene {
  panels: GroupPanel[];
  expected: Float64Array;
  difference_unit: number;
  most_unlike: number;
}

/** views/parallel/scene.py */
export interface AxisMarks {
  name: string;
  axis: AxisScene;
  heights: Uint16Array;
  n_gaps: number;
  constant: string | null;
  whole: boolean;
  levels: Levels | null;
  two_values: string[] | null;
}

/** views/parallel/relations.py */
export interface Correlations {
  rho: Float32Array;
  n_rows: number;
}

/** views/parallel/bundles.py */
export interface FieldsScene {
  settings: Settings;
  resolution: number;
  pairs: PairField[];
}

/** views/parallel/auto_order.py */
export interface AutoOrder {
  order: number[];
  flipped: number[];
}

/** views/parallel/scene.py */
export interface FitScene {
  bands: Bands;
  labels: Uint8Array;
  memberships: Memberships | null;
  n_clusters: number;
  beta: number | null;
  rate: number;
  distortion: number;
}

/** views/parallel/outlier_lines.py */
export interface OutlierLines {
  count: number;
  heights: Uint16Array[];
  labels: Uint8Array;
  marks: Int32Array;
  details: Details;
  status: Status;
}

/** views/base/status.py */
export interface Caution {
  text: string;
  remedies: Remedy[];
}

/** views/parallel/brushes.py */
export interface Brush {
  axis: string;
  ranges: [number | null, number | null][];
  missing: boolean;
}

/** views/tree/index.py */
export interface NodeIndex {
  rank: Uint32Array;
  parent: Int32Array;
  total: Float64Array;
  size: Uint32Array;
  n_children: Uint32Array;
  is_part: Uint8Array;
  name: string[];
}

/** views/tree/scene.py */
export interface Items {
  kind: Uint8Array;
  label: string[];
  node: Uint32Array;
  rank: Uint32Array;
  extent: Uint32Array;
  weight: Float64Array;
  size: Uint32Array;
  n_siblings: Uint32Array;
  n_held: Uint32Array;
  branch: Int8Array;
  is_part: Uint8Array;
}

/** views/tree/amounts.py */
export interface AmountFormat {
  factor: number;
  steps: string[];
  prefix: string;
  suffix: string;
}

/** views/tree/largest.py */
export interface LeafList {
  title: string;
  separator: string;
  most: number;
  most_steps: number;
}

/** views/groups/rows.py */
export interface TooltipData {
  names: string[] | null;
  cluster: Uint16Array;
  target: Uint16Array;
  modeled: Uint16Array;
  kl: Float32Array;
  details: Details;
}

/** views/groups/thumbnails.py */
export interface ThumbnailSet {
  mark: Uint32Array;
  side: number;
  bands: number;
  pixels: Uint8Array;
}

/** views/groups/contours.py */
export interface Contour {
  cluster: number;
  level: number;
  corners: Float32Array;
}

/** views/groups/errors.py */
export interface Errors {
  labels: string[];
  true: Uint16Array;
  predicted: Uint16Array;
  count: Float64Array;
  mark: Uint32Array;
  pair: Uint32Array;
  n_true: Float64Array;
  n_missed: Float64Array;
}

/** views/base/column_charts.py */
export interface ColumnChart {
  title: string;
  bits: number;
  inside_text: string;
  outside_text: string;
  kind: "histogram" | "bars";
  labels: string[];
  inside: number[];
  outside: number[];
  missing: number[] | null;
}

/** views/base/panel.py */
export interface RuleText {
  text: string;
  query: string | null;
  sql: string;
  precision: number;
  recall: number;
}

/** views/base/panel.py */
export interface RowPage {
  first: number;
  total: number;
  size: number;
  details: Details;
  sorting: string;
}

/** views/curve/scene.py */
export interface CurvePoint {
  beta: number | null;
  rate: number;
  distortion: number;
  n_clusters: number;
}

/** views/explore/scene.py */
export interface MenuColumn {
  position: number;
  title: string;
}

/** views/explore/scene.py */
export interface Thumbnail {
  x: number;
  y: number;
  width: number;
  pixels: Uint8Array;
}

/** views/studio/scene.py */
export interface ColumnChoice {
  position: number;
  title: string;
  kind: "number" | "date" | "category" | "text";
  few: boolean;
}

/** views/studio/scene.py */
export interface ChannelChoice {
  columns: number[];
  kind: string;
  weight: number;
  share: number;
}

/** views/studio/scene.py */
export interface AxisChoice {
  position: number;
  title: string;
  is_number: boolean;
  scale: string;
  weight: number;
  share: number | null;
}

/** views/studio/scene.py */
export interface Measures {
  n_clusters: number;
  rate: number;
  distortion: number;
  perceptual_distortion: number;
  data_space_distortion: number;
  misplaced: number;
}

/** views/studio/scene.py */
export interface Misplacements {
  width: number;
  height: number;
  context: Float32Array;
  centroids: Float32Array;
  rows: Float32Array;
  given: Uint16Array;
  nearest: Uint16Array;
}

/** perception/encoding.py */
export interface Legend {
  samples: ChannelValues;
  labels: string[];
  ramp: boolean;
  missing: string | null;
}

/** views/base/ticks.py */
export interface RampTick {
  at: number;
  label: string;
}

/** views/scatter/facets.py */
export interface GroupPanel {
  share: Float64Array;
  z: Float64Array;
  verdict: Int8Array;
  layout: DiscLayout;
  usual_radius: Float64Array;
  difference_radius: Float64Array;
  slices: Slices | null;
  outliers: OutlierMarks;
}

/** views/parallel/levels.py */
export interface Levels {
  values: Float64Array;
  labels: string[];
  counts: Float64Array;
  low: Float64Array;
  high: Float64Array;
}

/** models/bundling/forces.py */
export interface Settings {
  straightness: number;
  angle_power: number;
  distance_power: number;
  n_controls: number;
}

/** views/parallel/bundles.py */
export interface PairField {
  first: number;
  second: number;
  opposed: boolean;
  moves: Int16Array;
}

/** views/parallel/bands.py */
export interface Bands {
  number: Uint16Array;
  weight: Float64Array;
  count: Float64Array;
  center: Float64Array;
  low: Float64Array;
  high: Float64Array;
  ribbon_low: Float64Array;
  ribbon_high: Float64Array;
  parts: (Float64Array | null)[];
  exact: boolean;
  details: Details;
}

/** views/base/status.py */
export interface Remedy {
  label: string;
  options: Record<string, unknown>;
}
