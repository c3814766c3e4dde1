/** The way to ask Python for a change of other widgets. views/base/relay.py takes it. */
import type { Store } from "./store";

type Change = Record<string, unknown>;

/** The change that Python has not answered yet. */
export function unanswered(store: Store): Change {
  return store.busy ? (store.get<Change | null>("_change") ?? {}) : {};
}

/** Ask for a change, keeping those that wait. The nonce makes a repeated one travel too. */
export function ask(store: Store, change: Change): void {
  // A press must not be repeated.
  const { pin: _pin, unpin: _unpin, restore: _restore, ...waiting } = unanswered(store);
  store.request({ _change: { ...waiting, ...change, nonce: Math.random() } });
}
