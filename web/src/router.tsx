import type { ComponentProps, MouseEvent, ReactNode } from "react";
import { observable } from "./data/observable.js";

const address = observable(new URL(location.href));
addEventListener("popstate", () => address.set(new URL(location.href)));

export const useAddress = (): URL => address.use();

export function navigate(to: string, { replace = false } = {}): void {
  const { pathname } = location;
  history[replace ? "replaceState" : "pushState"](null, "", to);
  address.set(new URL(location.href));
  if (location.pathname !== pathname) scrollTo(0, 0);
}

/** This page's address with some search parameters changed. An empty value removes one. */
export function withParams(changes: Record<string, string | number | undefined>): string {
  const params = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(changes)) {
    if (value) params.set(name, String(value));
    else params.delete(name);
  }
  return location.pathname + (params.size > 0 ? `?${params}` : "");
}

/** The search parameters, which are where a view keeps its state. */
export const useParams = (): Partial<Record<string, string>> =>
  Object.fromEntries([...useAddress().searchParams].filter(([, value]) => value));

/** The values of the pattern's `:name` parts, if the path fits it. */
export function matchPath(pattern: string, path: string): Record<string, string> | undefined {
  const expression = new RegExp(`^${pattern.replace(/\/$/, "").replaceAll(/:(\w+)/g, "(?<$1>[^/]+)")}/?$`);
  const match = expression.exec(path);
  try {
    const parts = Object.entries(match?.groups ?? {});
    return match
      ? Object.fromEntries(parts.map(([name, part]) => [name, decodeURIComponent(part)]))
      : undefined;
  } catch {
    return undefined;
  }
}

/** A link to a page of this app. */
export function Link({
  to,
  replace,
  ...props
}: { to: string; replace?: boolean } & ComponentProps<"a">): ReactNode {
  const follow = (event: MouseEvent): void => {
    if (event.button !== 0 || event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    navigate(to, { replace });
  };
  return <a {...props} href={to} onClick={follow} />;
}
