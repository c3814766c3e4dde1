/** The time of a move from one layout to the next. */
import { prefersStill } from "../core/dom";

const TRANSITION_MS = 220;

export class Transition {
  private begun = 0;
  private isSettled = false;

  /** With nothing to move from, it ends at once. */
  start(hasBefore: boolean): void {
    this.begun = hasBefore && !prefersStill() ? performance.now() : -TRANSITION_MS;
    this.isSettled = false;
  }

  /** Call `move` with how far it has come, from 0 to 1. Returns whether it has arrived. */
  advance(move: (t: number) => void): boolean {
    if (this.isSettled) return true;
    const t = 1 - (1 - Math.min((performance.now() - this.begun) / TRANSITION_MS, 1)) ** 3;
    move(t);
    this.isSettled = t === 1;
    return this.isSettled;
  }
}
