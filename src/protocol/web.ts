// What the hub and the web app say to each other, beside GraphQL.

export const SESSION_PATH = "/session";
export const SIGN_IN_PAGE = "/sign-in";
/** Carries `csrfToken` on each request of a session that is not a `GET`. */
export const CSRF_HEADER = "x-csrf-token";

export interface WebSession {
  /** That of its key. */
  name: string;
  role: "viewer" | "operator" | "ci" | "machine" | "admin";
  workspace: string;
  csrfToken: string;
}

/**
 * A WebSocket, since browsers allow only six HTTP connections to a host. Its subprotocol is the session's
 * `csrfToken`. The page sends `{ topics }`, all that it now wants, and the hub sends `{ changed }`.
 */
export const LIVE_PATH = "/live";
export const MAX_LIVE_TOPICS = 100;

/** What a page can be told has changed. Any of the hub's other topics works too. */
export const LiveTopic = {
  /** A push came, or a goal changed, anywhere. */
  activity: "activity",
  /** The same, in one repository. */
  repo: (id: string): string => `repo:${id}`,
  /** The same, for one push or other trigger. */
  trigger: (id: string): string => `trigger:${id}`,
  /** A configuration of a skill changed, or an integration did. */
  skills: "skills",
  /** An outside build of this commit was reported. */
  builds: (sha: string): string => `builds:${sha}`,
  /** A pull request from a fork changed, or was approved. */
  forks: "forks",
  /** A machine came or went, or a delivery or a listener failed. */
  machines: "machines",
  /** A delivery or a goal may be ready for a machine, or an attempt was revoked. */
  work: "work",
  /** Someone did what the audit log records, as every change of a setting is. */
  audit: "audit",
  /** A campaign, or a repository's part in one, changed. */
  campaigns: "campaigns",
  /** A message or a link changed, anywhere. */
  chat: "chat",
  /** A message or a run changed in this channel or direct conversation. */
  place: (place: string): string => `chat:${place}`,
  /** A command's run changed its state, or sent a message. */
  run: (id: string): string => `run:${id}`,
  /** Its state changed or its log grew. */
  goal: (id: string): string => `goal:${id}`,
} as const;
