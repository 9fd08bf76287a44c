import { useEffect, useEffectEvent } from "react";
import { LIVE_PATH } from "../../../src/protocol/web.js";
import { observable } from "./observable.js";
import { loadSession } from "./session.js";

const FIRST_RETRY_MS = 500;
const MAX_RETRY_MS = 10_000;
/** A browser would wait minutes for a hub that hangs. */
const HANDSHAKE_MS = 15_000;

export const isDisconnected = observable(false);

const watchers = new Set<{ topics: readonly string[]; onChange(): void }>();
let socket: WebSocket | undefined;

/** A hidden tab wants nothing. The hub answers each new topic with a hint, so it catches up when shown. */
function sendTopics(): void {
  if (socket?.readyState !== WebSocket.OPEN) return;
  const topics = document.hidden ? [] : [...new Set([...watchers].flatMap((watcher) => watcher.topics))];
  socket.send(JSON.stringify({ topics }));
}

/** Keeps this tab's one socket open, until the function that it returns is called. */
export function stayConnected(csrfToken: string): () => void {
  let failures = 0;
  let retry: number | undefined;
  const connect = (): void => {
    const opening = (socket = new WebSocket(location.origin.replace("http", "ws") + LIVE_PATH, csrfToken));
    window.setTimeout(() => opening.readyState === WebSocket.CONNECTING && opening.close(), HANDSHAKE_MS);
    socket.onopen = () => {
      failures = 0;
      isDisconnected.set(false);
      sendTopics();
    };
    socket.onmessage = ({ data }: MessageEvent<string>) => {
      const { changed } = JSON.parse(data) as { changed: string[] };
      for (const watcher of watchers)
        if (watcher.topics.some((topic) => changed.includes(topic))) watcher.onChange();
    };
    socket.onclose = () => {
      // One quick try first, since proxies close sockets now and then.
      if (failures > 0) isDisconnected.set(true);
      retry = window.setTimeout(connect, Math.min(MAX_RETRY_MS, FIRST_RETRY_MS * 2 ** failures++));
      // The session may have ended, or another tab may have signed in anew.
      loadSession().catch(() => undefined);
    };
  };
  connect();
  document.addEventListener("visibilitychange", sendTopics);
  return () => {
    document.removeEventListener("visibilitychange", sendTopics);
    clearTimeout(retry);
    isDisconnected.set(false);
    if (!socket) return;
    socket.onclose = null;
    socket.close();
  };
}

/** Calls back when the hub hints that any of these topics has changed, and after a reconnection. */
export function useHints(topics: readonly string[], onChange: () => void): void {
  const key = JSON.stringify(topics);
  const notify = useEffectEvent(onChange);
  useEffect(() => {
    const watcher = { topics, onChange: () => notify() };
    watchers.add(watcher);
    sendTopics();
    return () => {
      watchers.delete(watcher);
      // After the next page has said what it wants, so that what both want is not dropped in between.
      queueMicrotask(sendTopics);
    };
  }, [key]);
}
