import { setMaxListeners } from "node:events";

/**
 * Gives `work` a signal that aborts with `outer`, or with a `TimeoutError` after `ms`. `AbortSignal.any` will not
 * do: on Node 20 it leaks with a long-lived signal, and loses a timeout to the garbage collector.
 */
export async function within<T>(
  ms: number,
  outer: AbortSignal | null | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const limit = new AbortController();
  const follow = (): void => limit.abort(outer?.reason);
  const timer = setTimeout(
    () => limit.abort(new DOMException(`no answer in ${ms / 1000} s`, "TimeoutError")),
    ms,
  );
  if (outer?.aborted) follow();
  // One signal may stop any number of calls.
  if (outer) setMaxListeners(0, outer);
  outer?.addEventListener("abort", follow);
  try {
    return await work(limit.signal);
  } finally {
    clearTimeout(timer);
    outer?.removeEventListener("abort", follow);
  }
}

/** `fetch`, with the whole answer read within the time. */
export const fetchWithin = (
  ms: number,
  url: string | URL | Request,
  init: RequestInit = {},
): Promise<Response> =>
  within(ms, init.signal, async (signal) => {
    const answer = await fetch(url, { ...init, signal });
    return new Response((await answer.text()) || null, answer);
  });
