import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  hubNoticeDir,
  isRunning,
  postNotice,
  readNotices,
  unconfinedNoticeDir,
  unlessFailing,
} from "../../support/local-notices.js";

// A running hub leaves its address in its data folder, and the folder's path in its user's state folder,
// so that commands find it from anywhere.

export const KEY_FILE = "admin.key";
const ADDRESS_FILE = "hub.json";

export interface LocalHub {
  dir: string;
  url: string;
  /** Undefined when the hub was given its key. */
  readKey(): string | undefined;
}

/** Returns the function that takes the notice down. */
export function announceHub(dir: string, url: string): () => void {
  writeFileSync(join(dir, ADDRESS_FILE), JSON.stringify({ url, pid: process.pid }));
  // In a container, a process that crashed had the id that this one has.
  rmSync(join(unconfinedNoticeDir(dir), String(process.pid)), { force: true });
  // Without a home folder, commands still find the hub by --data or --hub.
  const takeDown = postNotice(hubNoticeDir(), dir);
  return () => {
    unlessFailing(() => rmSync(join(dir, ADDRESS_FILE)));
    takeDown();
  };
}

/** Tells each hub on this host that a machine's goals could read its folder. Returns the function that undoes it. */
export function announceUnconfined(machineName: string, data: string): () => void {
  const hubDirs = [data, ...readNotices(hubNoticeDir())].filter((dir) => hubIn(dir));
  const takeDowns = hubDirs.map((dir) => postNotice(unconfinedNoticeDir(dir), machineName));
  return () => takeDowns.forEach((takeDown) => takeDown());
}

export function hubIn(dir: string): LocalHub | undefined {
  const notice = unlessFailing(
    () => JSON.parse(readFileSync(join(dir, ADDRESS_FILE), "utf8")) as { url: string; pid: number },
  );
  if (!notice || !isRunning(notice.pid)) return undefined;
  return {
    dir,
    url: notice.url,
    readKey: () => unlessFailing(() => readFileSync(join(dir, KEY_FILE), "utf8").trim()),
  };
}

export function hubsOfThisUser(): LocalHub[] {
  return readNotices(hubNoticeDir()).flatMap((dir) => hubIn(dir) ?? []);
}
