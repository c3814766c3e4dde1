import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { KeptStops, MAX_KEPT_BYTES } from "./stops";
import { Store } from "./store";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

/** A view of one slider, whose Python says only what the test makes it say. */
function withMutePython(bytes = 1) {
  const at = (beta: number) => ({ context: 0, values: { beta } });
  const sceneAt = (beta: number) => ({ beta, values: new Uint8Array(bytes) });
  const state: Record<string, unknown> = { beta: 1, _stop: at(1), _scene: sceneAt(1) };
  const listeners: [string, () => void][] = [];
  const model = {
    get: (key: string) => state[key],
    set: (key: string, value: unknown) => Object.assign(state, { [key]: value }),
    on: (event: string, listener: () => void) => listeners.push([event, listener]),
    off() {},
    send: vi.fn(),
    save_changes: vi.fn(),
  };
  const say = async (changes: Record<string, unknown>): Promise<void> => {
    Object.assign(state, changes);
    for (const [event, listener] of listeners) if (event.slice(7) in changes) listener();
    await vi.advanceTimersByTimeAsync(0);
  };
  const store = new Store(model, new AbortController().signal, () => {});
  const stops = new KeptStops<{ beta: number }>(store);
  const reply = (beta: number) =>
    say({ _stop: at(beta), _scene: sceneAt(beta), _reply: { token: state._request } });
  const answer = () => {
    const { ahead, token } = (model.send.mock.lastCall ?? [])[0].question;
    return say({ _ahead: { ...at(ahead.beta), scene: sceneAt(ahead.beta), token } });
  };
  const choose = (beta: number): number => {
    store.request({ beta });
    return stops.scene.beta;
  };
  expect(stops.scene.beta).toBe(1);
  return { model, state, stops, say, reply, answer, choose, sceneAt };
}

test("Python never has more than one stop to work on", async () => {
  const { model, stops, answer, choose, reply } = withMutePython();
  stops.lookAhead([{ beta: 2 }, { beta: 3 }]);
  choose(2);
  expect([model.send.mock.calls.length, model.save_changes.mock.calls.length]).toEqual([1, 0]);
  await answer();
  expect(stops.scene.beta).toBe(2);
  expect([model.send.mock.calls.length, model.save_changes.mock.calls.length]).toEqual([1, 1]);
  await reply(2);
  expect(model.send.mock.lastCall?.[0].question.ahead).toEqual({ beta: 3 });
});

test("a slow answer ends the asking, and holds a request back for a second at most", async () => {
  const { model, stops, answer, choose, reply } = withMutePython();
  stops.lookAhead([{ beta: 2 }, { beta: 3 }]);
  choose(9);
  vi.advanceTimersByTime(1000);
  expect(model.save_changes).toHaveBeenCalledTimes(1);
  await answer();
  await reply(9);
  expect(model.send).toHaveBeenCalledTimes(1);
});

test("a refused stop gives way to Python's picture, even if it was kept", async () => {
  const { state, stops, answer, choose, say } = withMutePython();
  stops.lookAhead([{ beta: 2 }]);
  await answer();
  expect(choose(2)).toBe(2);
  await say({ beta: 1, _reply: { token: state._request, error: "Interrupted." } });
  expect(stops.scene.beta).toBe(1);
});

test("the oldest stops go when the budget is spent", async () => {
  const { stops, choose, reply } = withMutePython(MAX_KEPT_BYTES / 2);
  for (const beta of [2, 3]) {
    choose(beta);
    await reply(beta);
    expect(stops.scene.beta).toBe(beta);
  }
  expect([choose(1), choose(2)]).toEqual([3, 2]);
});

test("a scene that arrives before its stop is not kept under the last one", async () => {
  const { state, stops, say, choose, sceneAt } = withMutePython();
  choose(2);
  await say({ _scene: sceneAt(2) });
  expect(stops.scene.beta).toBe(2);
  await say({ _stop: { context: 0, values: { beta: 2 } }, _reply: { token: state._request } });
  choose(1);
  await say({
    _stop: { context: 0, values: { beta: 1 } },
    _scene: sceneAt(1),
    _reply: { token: state._request },
  });
  expect(stops.scene.beta).toBe(1);
});
