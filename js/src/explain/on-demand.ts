/** A record that costs Python time, and that it makes only when a browser asks. */
import type { Shell } from "../core/shell";

type Sent<T> = T | { stale: number } | { failed: string } | null;

export interface Demanded<T> {
  value: T | null;
  isPending: boolean;
  failure: string | null;
}

export class OnDemand<T extends object> {
  private asked: number | null = null;
  private timer = 0;

  /** After the first time it waits `rest` milliseconds, so that a slider's steps go first. */
  constructor(
    private readonly shell: Shell,
    private readonly key: string,
    private readonly question: object,
    private readonly rest: number,
  ) {
    shell.signal.addEventListener("abort", () => clearTimeout(this.timer));
  }

  read(): Demanded<T> {
    const sent = this.shell.store.record<Sent<T>>(this.key);
    if (sent && "failed" in sent) return { value: null, isPending: false, failure: sent.failed };
    if (!sent || !("stale" in sent)) return { value: sent, isPending: false, failure: null };
    if (sent.stale !== this.asked) this.askIn(this.asked == null ? 0 : this.rest);
    this.asked = sent.stale;
    return { value: null, isPending: true, failure: null };
  }

  private askIn(delay: number): void {
    const { store } = this.shell;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => {
      if (store.busy) this.askIn(this.rest);
      else store.tell(this.question);
    }, delay);
  }
}
