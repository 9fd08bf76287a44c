import { lazy, type ComponentType } from "react";
import type { IconName } from "./ui/icon.js";

export interface PageProps {
  /** The `:name` parts of its path. */
  params: Record<string, string>;
}

export interface PageEntry {
  /** It must not be the path of a `GET` route of the hub. */
  path: string;
  Component: ComponentType<PageProps>;
  /** Its place in the header. */
  nav?: { label: string; icon: IconName };
  /** The path of the page that the header marks while this one is open. */
  under?: string;

  /** It asks the hub for nothing, so it needs no sign-in. */
  open?: boolean;
}

const page = (
  path: string,
  load: () => Promise<{ default: ComponentType<PageProps> }>,
  more: Omit<PageEntry, "path" | "Component"> = {},
): PageEntry => ({ path, Component: lazy(load), ...more });

// prettier-ignore
export const pages: PageEntry[] = [
  page("/", () => import("./pages/activity/activity-page.js"), { nav: { label: "Activity", icon: "activity" } }),
  page("/pushes/:id", () => import("./pages/push/push-page.js"), { under: "/" }),
  page("/logs/:id", () => import("./pages/log/log-page.js"), { under: "/" }),
  page("/repos", () => import("./pages/repos/repos-page.js"), { nav: { label: "Repositories", icon: "repo" } }),
  page("/repos/:id", () => import("./pages/repo/repo-page.js"), { under: "/repos" }),
  page("/campaigns", () => import("./pages/campaigns/campaigns-page.js"), { nav: { label: "Campaigns", icon: "pull-request" } }),
  page("/campaigns/:id", () => import("./pages/campaigns/campaign-page.js"), { under: "/campaigns" }),
  page("/chat", () => import("./pages/chat/chat-page.js"), { nav: { label: "Chat", icon: "chat" } }),
  page("/chat/:place", () => import("./pages/chat/chat-page.js"), { under: "/chat" }),
  page("/machines", () => import("./pages/machines/machines-page.js"), { nav: { label: "Machines", icon: "machine" } }),
  page("/skills", () => import("./pages/skills/catalog-page.js"), { nav: { label: "Skills", icon: "task" } }),
  page("/skills/:name", () => import("./pages/skills/skill-page.js"), { under: "/skills" }),
  page("/skills/:name/new", () => import("./pages/skills/configure-page.js"), { under: "/skills" }),
  page("/skills/:name/configurations/:configuration", () => import("./pages/skills/configure-page.js"), { under: "/skills" }),
  page("/explorer", () => import("./pages/explorer/explorer-page.js"), { nav: { label: "Explorer", icon: "search" }, open: true }),
  page("/settings", () => import("./pages/settings/settings-page.js"), { nav: { label: "Settings", icon: "settings" } }),
  page("/settings/:section", () => import("./pages/settings/settings-page.js"), { under: "/settings" }),
];
