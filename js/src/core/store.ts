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
  interrupted?: boolean;
}

/** Python says at once that it has `taken` a request, and later gives the `answer` to a question. */
interface Message {
  taken?: string;
  token?: string;
  answer?: unknown;
  error?: string;
}

/** Milliseconds after which a request that Python has not taken no longer counts as work. */
export const PATIENCE = 8000;
/** A kernel that is silent for this long gets the request anyway, so that the silence is reported. */
const LONGEST_HOLD = 1000;
const SILENCE = "Python does not answer: the kernel is busy, or this cell has to be run again.";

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
  private download: { token: string; done: (message: Message) => void } | null = null;
  /** The values that the picture has, of the options in a request. */
  private pictured: Changes = {};
  /** Python has not taken the request in flight. A kernel that is only busy will in the end. */
  private silent = false;
  private hold: { hasRequest: boolean } | null = null;
  private readonly deadlines = new Map<string, ReturnType<typeof setTimeout>>();

  constructor(
    private readonly model: Model,
    private readonly signal: AbortSignal,
    private readonly changed: () => void,
  ) {
    this.listen("change:_reply", () => this.receiveReply());
    this.listen("change:_scene", () => {
      this.error = null;
    });
    this.listen("msg:custom", (message) => this.receive(message as Message));
    // Jupyter's models say so when their kernel goes away.
    for (const event of ["comm_live_update", "comm:close"]) {
      this.listen(event, () => {
        for (const token of [this.inFlight, this.download?.token]) if (token) this.giveUp(token);
      });
    }
    signal.addEventListener("abort", () => this.deadlines.forEach(clearTimeout), { once: true });
  }

  get busy(): boolean {
    return this.inFlight != null && !this.silent;
  }

  /** In a page with no Python: the stored values of the options that can still change. */
  get stored(): Record<string, unknown[]> | null {
    return (this.model.get("_stored") as Record<string, unknown[]> | undefined) ?? null;
  }

  /** Whether a request to change this option can be answered. */
  canRequest(key: string): boolean {
    return this.stored == null || key in this.stored;
  }

  /** An option's value, or the one about to be requested. */
  get<T>(key: string): T {
    this.watch(key);
    if (this.silent && key in this.pictured) return this.pictured[key] as T;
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
    this.waiting = { ...this.waiting, ...changes };
    if (!this.busy) {
      this.silent = false;
      this.inFlight = newToken();
      if (this.hold) this.hold.hasRequest = true;
      else this.sendWaiting();
    }
    this.changed(); // a stop that is kept can be drawn meanwhile
  }

  /** Keep requests back while Python does other work for this view. Returns what ends that. */
  holdRequests(): () => void {
    const hold = { hasRequest: false };
    const release = (): void => {
      if (this.hold !== hold) return;
      this.hold = null;
      if (hold.hasRequest) this.sendWaiting();
    };
    this.hold = hold;
    setTimeout(release, LONGEST_HOLD);
    return release;
  }

  /** The text of a page with this view, from Python. */
  page(): Promise<string> {
    return new Promise((resolve, reject) => {
      const token = newToken();
      const done = ({ answer, error }: Message): void => {
        this.download = null;
        if (error) reject(new Error(error));
        else resolve(answer as string);
      };
      this.download = { token, done };
      this.expectTaken(token);
      this.model.send({ token, download: "html" });
    });
  }

  /** Show an error until the next change. */
  fail(error: string): void {
    this.error = error;
    this.changed();
  }

  /** Ask the view's `_respond` in Python. Only the latest question is answered. */
  ask<T>(question: object, answered: (answer: T) => void): void {
    if (this.stored != null) return;
    this.question = { token: newToken(), answered: answered as (answer: unknown) => void };
    this.model.send({ token: this.question.token, question });
  }

  /** As `ask`, where the answer comes as a change of a trait. */
  tell(question: object): void {
    if (this.stored == null) this.model.send({ question });
  }

  /** In a page of linked views, pass on each mark's opacity under this view's own selection. */
  share(opacity: () => ArrayLike<number> | null): void {
    if (this.model.get("_is_linked")) this.model.set("_lit", opacity());
  }

  private receive(message: Message): void {
    this.stopExpecting(message.taken ?? message.token);
    if (this.silent && message.taken === this.inFlight) {
      this.silent = false;
      this.error = null;
      this.changed();
    }
    if (!message.token) return;
    if (message.token === this.question?.token) this.question.answered(message.answer);
    if (message.token === this.download?.token) this.download.done(message);
  }

  private receiveReply(): void {
    const reply = this.model.get("_reply") as Reply | null;
    this.stopExpecting(reply?.token);
    if (reply && this.inFlight && reply.token === this.inFlight) {
      const next = reply.interrupted ? null : this.waiting;
      this.inFlight = this.waiting = null;
      this.pictured = {};
      this.silent = false;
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
    const changes = this.waiting ?? {};
    this.waiting = null;
    const before = Object.keys(changes).map((key) => [key, this.model.get(key)]);
    this.pictured = { ...Object.fromEntries(before), ...this.pictured };
    if (this.stored == null && this.inFlight) this.expectTaken(this.inFlight);
    this.set({ ...changes, _request: this.inFlight });
  }

  private expectTaken(token: string): void {
    this.deadlines.set(
      token,
      setTimeout(() => this.giveUp(token), PATIENCE),
    );
  }

  private stopExpecting(token?: string | null): void {
    clearTimeout(this.deadlines.get(token ?? ""));
    this.deadlines.delete(token ?? "");
  }

  private giveUp(token: string): void {
    this.stopExpecting(token);
    if (token === this.download?.token) this.download.done({ error: SILENCE });
    if (token !== this.inFlight) return;
    this.silent = true;
    this.fail(SILENCE);
  }

  private watch(key: string): void {
    if (this.watched.has(key)) return;
    this.watched.add(key);
    this.listen(`change:${key}`, () => this.changed());
  }

  /** Until the view goes away. */
  listen(event: string, listener: (message?: unknown) => void): void {
    if (this.signal.aborted) return;
    this.model.on(event, listener);
    this.signal.addEventListener("abort", () => this.model.off(event, listener), { once: true });
  }
}
