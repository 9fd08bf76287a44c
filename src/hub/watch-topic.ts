import type { Store } from "./store/store.js";

export interface TopicWatch extends Disposable {
  /** Call it before reading, and await it afterwards, so that no change falls in between. */
  next(): Promise<void>;
}

/** For a request that follows something. A notification can be lost, so `sweepMs` counts as a change too. */
export function watchTopic(store: Store, topic: string, sweepMs: number): TopicWatch {
  let wake = (): void => undefined;
  const listener = store.listen(topic, () => wake());
  const timer = setInterval(() => wake(), sweepMs).unref();
  return {
    next: () => new Promise((resolve) => (wake = resolve)),
    [Symbol.dispose]() {
      clearInterval(timer);
      listener[Symbol.dispose]();
    },
  };
}
