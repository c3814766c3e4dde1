/** Steps β up the curve, never faster than Python answers. */
import type { Store } from "../core/store";

const PACE = 320;

export class Player {
  private timer: number | null = null;

  constructor(
    private readonly store: Store,
    private readonly changed: () => void,
  ) {}

  get playing(): boolean {
    return this.timer != null;
  }

  play(betas: readonly number[]): void {
    const left = [...betas];
    const step = (): void => {
      if (this.store.busy) return;
      const beta = left.shift();
      if (beta === undefined || (this.store.error && this.playing)) this.stop();
      else this.store.request({ beta });
    };
    step();
    this.timer = window.setInterval(step, PACE);
    this.changed();
  }

  stop(): void {
    if (this.timer != null) clearInterval(this.timer);
    this.timer = null;
    this.changed();
  }
}
