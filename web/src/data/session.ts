import { CSRF_HEADER, SESSION_PATH, type WebSession } from "../../../src/protocol/web.js";
import { ask, HubError } from "./http.js";
import { observable } from "./observable.js";

/** Undefined until the hub has said, and null when nobody is signed in. */
export const session = observable<WebSession | null | undefined>(undefined);

/** A request to the hub as the person who is signed in. A `body` is sent as JSON. */
export async function askHub(
  path: string,
  { body, ...init }: { method?: string; body?: object; signal?: AbortSignal } = {},
): Promise<Response> {
  const headers = {
    [CSRF_HEADER]: session.get()?.csrfToken ?? "",
    ...(body && { "content-type": "application/json" }),
  };
  try {
    return await ask(path, { ...init, headers, body: JSON.stringify(body) });
  } catch (error) {
    if (error instanceof HubError && error.code === "unauthenticated") session.set(null);
    throw error;
  }
}

async function changeSession(method: string, body?: object): Promise<void> {
  const answer = await askHub(SESSION_PATH, { method, body });
  session.set(((await answer.json()) as { session: WebSession | null }).session);
}

export const loadSession = (): Promise<void> => changeSession("GET");
export const signIn = (given: { key: string } | { link: string }): Promise<void> =>
  changeSession("POST", given);

export async function signOut(): Promise<void> {
  await askHub(SESSION_PATH, { method: "DELETE" });
  // Leaves nothing of theirs in memory.
  location.assign("/");
}

/** Whether to offer what needs this role. The hub is what enforces it. */
export const useRole = (role: "operator" | "admin"): boolean =>
  [role, "admin"].includes(session.use()?.role ?? "");
