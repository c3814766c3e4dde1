import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { fileName } from "./download";
import { PATIENCE, Store } from "./store";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** A store whose Python says only what the test makes it say. */
function withMutePython() {
  const state: Record<string, unknown> = { hard: false };
  const listeners: [string, (message?: unknown) => void][] = [];
  const model = {
    get: (key: string) => state[key],
    set: (key: string, value: unknown) => Object.assign(state, { [key]: value }),
    on: (event: string, listener: () => void) => listeners.push([event, listener]),
    off() {},
    send() {},
    save_changes: vi.fn(),
  };
  const emit = (event: string, message?: unknown): void => {
    for (const [name, listener] of listeners) if (name === event) listener(message);
  };
  const store = new Store(model, new AbortController().signal, () => {});
  store.request({ hard: true });
  const reply = (more: object): void => {
    state._reply = { token: state._request, error: null, ...more };
    emit("change:_reply");
  };
  return { store, model, emit, reply, take: () => emit("msg:custom", { taken: state._request }) };
}

test("a request that is never taken stops being busy, and a late reply still counts", () => {
  const { store, reply } = withMutePython();
  vi.advanceTimersByTime(PATIENCE);
  expect([store.busy, store.get("hard")]).toEqual([false, false]);
  expect(store.error).toContain("does not answer");
  reply({});
  expect([store.busy, store.get("hard"), store.error]).toEqual([false, true, null]);
});

test("work that was taken stays busy however long it is, until the kernel goes", () => {
  const { store, take, emit } = withMutePython();
  take();
  vi.advanceTimersByTime(100 * PATIENCE);
  expect(store.busy).toBe(true);
  emit("comm_live_update");
  expect(store.busy).toBe(false);
});

test("an interrupt also drops the request that was waiting", async () => {
  const { store, model, reply } = withMutePython();
  store.request({ beta: 3 });
  reply({ error: "Interrupted.", interrupted: true });
  await vi.runAllTimersAsync();
  expect(model.save_changes).toHaveBeenCalledTimes(1);
});

test("a title becomes a plain file name", () => {
  expect(fileName("../Größe <b>/2", "png")).toBe("Größe-b-2.png");
  expect(fileName("???", "svg")).toBe("view.svg");
});
