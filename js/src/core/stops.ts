/**
 * Keeps the scenes of the sliders' stops, so that going back to one is drawn at once. While a
 * slider is held it also asks for the stops beside the thumb. views/base/stops.py is the other half.
 */
import type { Changes, Store } from "./store";

/** The most bytes of arrays that one view keeps. The stops that were shown longest ago go first. */
export const MAX_KEPT_BYTES = 64e6;
/** If a stop takes Python more milliseconds than this, asking ahead would only be in the way. */
const SLOW = 500;

/** The sliders' values in a scene, and a number for all else that it depends on. */
interface Stop {
  context: number;
  values: Changes;
}

interface Ahead extends Partial<Stop> {
  token: number;
  scene?: object;
}

function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (value == null || typeof value !== "object") return 0;
  return Object.values(value).reduce((sum: number, item) => sum + bytesOf(item), 0);
}

export class KeptStops<Scene extends object> {
  private readonly kept = new Map<string, { scene: Scene; bytes: number }>();
  private stop: Stop | null = null;
  private raw: unknown = null;
  private doubted: Stop | null = null;
  /** The stops that were chosen since Python was last idle. */
  private trail: string[] = [];
  private wanted: Changes[] = [];
  /** Each is asked for once, even if it was refused or there is no room to keep it. */
  private asked = new Set<string>();
  private question: { token: number; since: number; release: () => void } | null = null;
  private isSlow = false;

  constructor(private readonly store: Store) {
    store.listen("change:_ahead", () => queueMicrotask(() => this.receive()));
    store.listen("change:_reply", () => queueMicrotask(() => this.askAhead()));
  }

  /** The scene to draw: Python's, or while that is on its way, the last chosen one that is kept. */
  get scene(): Scene {
    const { store } = this;
    const sent = this.keepSent();
    if (!store.busy || !this.stop) {
      this.trail = [];
      return sent;
    }
    const chosen = this.keyOf({});
    if (this.trail.at(-1) !== chosen) this.trail.push(chosen);
    const latest = this.trail.filter((key) => this.kept.has(key)).at(-1);
    return latest ? (this.kept.get(latest)?.scene ?? sent) : sent;
  }

  /** The changes that a slider would request at the stops beside its thumb, likeliest first. */
  lookAhead(changes: Changes[]): void {
    this.wanted = changes;
    this.askAhead();
  }

  /** A stop that was kept stays the same object, so that Python's copy needs no second drawing. */
  private keepSent(): Scene {
    const stop = this.store.record<Stop | null>("_stop");
    if (stop?.context !== this.stop?.context) {
      this.kept.clear();
      this.asked.clear();
      this.isSlow = false;
    }
    // A host that hands the two over one by one must not get a scene kept under another's stop.
    const raw = this.store.get("_scene");
    if (raw !== this.raw && stop === this.stop) {
      this.kept.clear();
      this.doubted = stop;
    }
    this.raw = raw;
    this.stop = stop;
    const sent = (): Scene => this.store.record<Scene>("_scene");
    if (!stop || stop === this.doubted) return sent();
    const key = this.keyOf(stop.values);
    return this.keep(key, this.kept.get(key)?.scene ?? sent());
  }

  private keep(key: string, scene: Scene): Scene {
    const bytes = this.kept.get(key)?.bytes ?? bytesOf(scene);
    this.kept.delete(key);
    this.kept.set(key, { scene, bytes });
    let total = [...this.kept.values()].reduce((sum, each) => sum + each.bytes, 0);
    for (const [oldest, each] of this.kept) {
      if (total <= MAX_KEPT_BYTES || oldest === key) break;
      this.kept.delete(oldest);
      total -= each.bytes;
    }
    return scene;
  }

  /** Of the sliders' present values, with some changed. */
  private keyOf(changes: Changes): string {
    const names = Object.keys(this.stop?.values ?? {});
    const values = names.map((name) => (name in changes ? changes[name] : this.store.get(name)));
    return JSON.stringify(values);
  }

  /** One stop at a time, and only while Python has nothing else to do for this view. */
  private askAhead(): void {
    const { store } = this;
    if (this.question || store.busy || !this.wanted.length) return;
    this.keepSent();
    if (!this.stop || this.isSlow) return;
    const isNew = (key: string): boolean => !this.kept.has(key) && !this.asked.has(key);
    const ahead = this.wanted.find((changes) => isNew(this.keyOf(changes)));
    if (!ahead) return;
    this.asked.add(this.keyOf(ahead));
    const token = Math.random();
    this.question = { token, since: performance.now(), release: store.holdRequests() };
    store.tell({ ahead, token });
  }

  private receive(): void {
    const ahead = this.store.record<Ahead | null>("_ahead");
    const { question } = this;
    if (!question || ahead?.token !== question.token) return;
    this.question = null;
    this.keepSent();
    if (ahead.scene && ahead.values && ahead.context === this.stop?.context) {
      this.keep(this.keyOf(ahead.values), ahead.scene as Scene);
    }
    this.isSlow = performance.now() - question.since > SLOW;
    question.release();
    this.askAhead();
  }
}
