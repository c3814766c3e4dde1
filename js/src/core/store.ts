import { decode } from "./wire";

/** The part of anywidget's model that the views use; a saved page supplies its own. */
export interface Model {
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  save_changes(): void;
  on(event: string, listener: (message?: unknown) => void): void;
  off(event: string, listener: (message?: unknown) => void): void;
  send(content: unknown): void;
}

export type Changes = Record<string, unknown>;

interface Reply {
  token: string | null;
  error: string | null;
}

function newToken(): string {
  return Math.random().toString(36).slice(2);
}

/** One view's access to the model. Every key that is read is watched from then on. */
export class Store {
  error: string | null = null;
  private readonly watched = new Set<string>();
  private readonly decoded = new Map<string, { raw: unknown; value: unknown }>();
  private inFlight: string | null = null;
  private waiting: Changes | null = null;
  private question: { token: string; answered: (answer: unknown) => void } | null = null;

  constructor(
    private readonly model: Model,
    private readonly signal: AbortSignal,
    private readonly changed: () => void,
  ) {
    this.listen("change:_reply", () => this.receiveReply());
    this.listen("change:_scene", () => {
      this.error = null;
    });
    this.listen("msg:custom", (message) => {
      const { token, answer } = message as { token?: string; answer?: unknown };
      if (this.question && token === this.question.token) this.question.answered(answer);
    });
  }

  get busy(): boolean {
    return this.inFlight !== null;
  }

  /** In a page with no Python: the stored values of the options that can still change. */
  get stored(): Record<string, unknown[]> | null {
    return (this.model.get("_stored") as Record<string, unknown[]> | undefined) ?? null;
  }

  /** Whether a request to change this option can be answered. */
  canRequest(key: string): boolean {
    return this.stored === null || key in this.stored;
  }

  /** An option's value, or the one about to be requested. */
  get<T>(key: string): T {
    this.watch(key);
    return (this.waiting && key in this.waiting ? this.waiting[key] : this.model.get(key)) as T;
  }

  /** A record with arrays. It is the same object until Python sends another. */
  record<T>(key: string): T {
    const raw = this.get(key) ?? null;
    let entry = this.decoded.get(key);
    if (!entry || entry.raw !== raw) {
      entry = { raw, value: decode(raw) };
      this.decoded.set(key, entry);
    }
    return entry.value as T;
  }

  /** Change options that the browser can draw by itself. */
  set(changes: Changes): void {
    this.error = null;
    for (const [key, value] of Object.entries(changes)) this.model.set(key, value);
    this.model.save_changes();
    this.changed();
  }

  /** Change options that need a new scene. One request is in flight, and the latest wins. */
  request(changes: Changes): void {
    if (this.busy) {
      this.waiting = { ...this.waiting, ...changes };
      return;
    }
    this.inFlight = newToken();
    this.set({ ...changes, _request: this.inFlight });
  }

  /** Ask the view's `_respond` in Python. Only the latest question is answered. */
  ask<T>(question: object, answered: (answer: T) => void): void {
    if (this.stored !== null) return;
    this.question = { token: newToken(), answered: answered as (answer: unknown) => void };
    this.model.send({ token: this.question.token, question });
  }

  private receiveReply(): void {
    const reply = this.model.get("_reply") as Reply | null;
    if (reply && this.busy && reply.token === this.inFlight) {
      const next = this.waiting;
      this.inFlight = this.waiting = null;
      if (next) {
        // Not now: the host is still applying this reply, and would take the change for its own.
        this.inFlight = newToken();
        this.waiting = next;
        queueMicrotask(() => this.sendWaiting());
      }
    }
    this.error = reply?.error ?? null;
    this.changed();
  }

  private sendWaiting(): void {
    const changes = this.waiting;
    this.waiting = null;
    this.set({ ...changes, _request: this.inFlight });
  }

  private watch(key: string): void {
    if (this.watched.has(key)) return;
    this.watched.add(key);
    this.listen(`change:${key}`, () => this.changed());
  }

  private listen(event: string, listener: (message?: unknown) => void): void {
    if (this.signal.aborted) return;
    this.model.on(event, listener);
    this.signal.addEventListener("abort", () => this.model.off(event, listener));
  }
}
