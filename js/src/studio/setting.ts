import { ask, unanswered } from "../core/relay";
import type { Store } from "../core/store";
import type { Design } from "../scenes";

/** The value and the change of a control for one of the view's plain options. */
export function setting<T>(store: Store, name: string): { value(): T; change(value: T): void } {
  return {
    value: () => (unanswered(store)[name] ?? store.record<Design>("_scene").settings[name]) as T,
    change: (value) => ask(store, { [name]: value }),
  };
}
