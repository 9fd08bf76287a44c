const part = encodeURIComponent;

/** The paths of the web app's pages. Forges and chat keep links for years, so these never change. */
export const pagePaths = {
  /** The goals of a push or of any other trigger, with one of them open. */
  push: (triggerId: string, goalId?: string): string =>
    `/pushes/${part(triggerId)}${goalId ? `?goal=${part(goalId)}` : ""}`,
  /** The latest attempt by default. */
  log: (goalId: string, attempt?: number): string =>
    `/logs/${part(goalId)}${attempt ? `?attempt=${attempt}` : ""}`,
  /** `place` is `#channel` or `@user`. */
  chat: (place: string): string => `/chat/${place.startsWith("@") ? "@" : ""}${part(place.slice(1))}`,
  campaign: (id: string): string => `/campaigns/${part(id)}`,
  skill: (name: string): string => `/skills/${part(name)}`,
  repo: (repoId: string): string => `/repos/${part(repoId)}`,
};
