/** Stands in for Python in a saved page: it answers a request with a stored fit. */
import type { Changes, Model } from "../core/store";

export interface Fit {
  /** Blob numbers. */
  marks: number;
  scene: number;
  /** The other traits that go with this fit, by name. */
  records: number;
  options: Changes;
  merged_into: number[] | null;
}

export interface Saved {
  state: Changes;
  stored: [name: string, values: unknown[]][];
  /** The position of each stored option's value when the page opens. */
  first: number[];
  /** One for each combination of the stored values; the last option varies fastest. */
  fits: Fit[];
}

type Listener = (message?: unknown) => void;

export class StoredModel implements Model {
  private readonly state: Map<string, unknown>;
  private readonly listeners = new Map<string, Set<Listener>>();
  private unsaved: Changes = {};
  private positions: number[];
  private shown: Fit | null = null;
  private records: Changes = {};
  /** Until the reader selects something, each fit has the author's selection. */
  private hasSelected = false;
  /** The names that the reader has given, for each numbering of the clusters. */
  private readonly names = new Map<unknown, unknown>();

  constructor(
    private readonly saved: Saved,
    private readonly open: (blob: number) => Promise<unknown>,
  ) {
    this.state = new Map(Object.entries(saved.state));
    this.state.set("_stored", Object.fromEntries(saved.stored));
    this.positions = saved.first;
  }

  /** Resolves once the first fit can be drawn. */
  start(): Promise<void> {
    return this.show(this.positions);
  }

  get(key: string): unknown {
    return this.state.get(key);
  }

  set(key: string, value: unknown): void {
    if (key === "names") this.names.set(this.records._numbering, value);
    if (key === "selected") this.hasSelected = true;
    this.unsaved[key] = value;
    this.apply({ [key]: value });
  }

  save_changes(): void {
    const changes = this.unsaved;
    this.unsaved = {};
    if ("_request" in changes) void this.answer(changes);
  }

  on(event: string, listener: Listener): void {
    this.listeners.set(event, (this.listeners.get(event) ?? new Set()).add(listener));
  }

  off(event: string, listener: Listener): void {
    this.listeners.get(event)?.delete(listener);
  }

  send(): void {}

  private async answer(changes: Changes): Promise<void> {
    const positions = this.saved.stored.map(([name, values], i) =>
      name in changes
        ? values.findIndex((value) => JSON.stringify(value) === JSON.stringify(changes[name]))
        : this.positions[i],
    );
    const missing = positions.includes(-1);
    let error = missing ? "This page has no stored fit for that choice." : null;
    try {
      await this.show(missing ? this.positions : positions);
    } catch (failure) {
      error = `The stored fit could not be read: ${failure}`;
    }
    this.apply({ _reply: { token: changes._request, error } });
  }

  private async show(positions: number[]): Promise<void> {
    const { stored, fits } = this.saved;
    const fit = fits[positions.reduce((sum, at, i) => sum * stored[i][1].length + at, 0)];
    const [marks, scene, records] = await Promise.all([
      fit.marks === this.shown?.marks ? this.get("_marks") : this.open(fit.marks),
      fit.scene === this.shown?.scene ? this.get("_scene") : this.open(fit.scene),
      fit.records === this.shown?.records ? this.records : this.open(fit.records),
    ]);
    const isRenumbered =
      this.shown != null && (records as Changes)._numbering !== this.records._numbering;
    this.records = records as Changes;
    const own = { ...this.namesInForce(), ...this.followed(fit, isRenumbered) };
    this.shown = fit;
    this.positions = positions;
    const chosen = Object.fromEntries(stored.map(([name, all], i) => [name, all[positions[i]]]));
    const options = { ...chosen, ...fit.options };
    this.apply({ ...options, ...this.records, ...own, _marks: marks, _scene: scene });
  }

  /** The names that the reader gave these clusters, or else the author's. */
  private namesInForce(): Changes {
    const names = this.names.get(this.records._numbering) ?? this.records.names;
    return { names: names ?? this.saved.state.names };
  }

  /** The selection follows clusters that merge, as it does in Python. */
  private followed({ merged_into }: Fit, isRenumbered: boolean): Changes {
    if (!merged_into || (!this.hasSelected && this.records.selected)) return {};
    // Only Python could tell which of some other clusters hold the reader's rows.
    if (isRenumbered) return { selected: [] };
    const known = (this.get("selected") as number[]).filter((n) => n < merged_into.length);
    return { selected: [...new Set(known.map((n) => merged_into[n]))] };
  }

  private apply(changes: Changes): void {
    const keys = Object.keys(changes).filter((key) => changes[key] !== this.get(key));
    for (const key of keys) this.state.set(key, changes[key]);
    for (const key of keys) {
      for (const listener of [...(this.listeners.get(`change:${key}`) ?? [])]) listener();
    }
  }
}
