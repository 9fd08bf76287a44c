import { lazy, Suspense, type ComponentType, type ReactNode } from "react";
import { useRole } from "../../data/session.js";
import type { PageProps } from "../../pages.js";
import { Page, Tabs } from "../../ui/page.js";
import { Empty, Loading, NotFound } from "../../ui/placeholders.js";
import { AuditLog } from "./audit-log.js";
import { ChatUsers } from "./chat-users.js";
import { Forges } from "./forges.js";
import { Keys } from "./keys.js";
import { Secrets } from "./secrets.js";
import "./settings.css";

const sections: { name: string; label: string; Section: ComponentType; forAnyone?: boolean }[] = [
  { name: "forges", label: "Forges", Section: Forges },
  { name: "keys", label: "Keys", Section: Keys },
  { name: "secrets", label: "Secrets", Section: Secrets },
  { name: "users", label: "Chat users", Section: ChatUsers },
  { name: "audit", label: "Audit log", Section: AuditLog },
  { name: "console", label: "Console", Section: lazy(() => import("./console/console.js")), forAnyone: true },
];

export default function SettingsPage({ params }: PageProps): ReactNode {
  const isAdmin = useRole("admin");
  const offered = sections.filter(({ forAnyone }) => isAdmin || forAnyone);
  const current = params.section ? sections.find(({ name }) => name === params.section) : offered[0];
  if (!current) return <NotFound what="page" />;
  return (
    <Page
      title={`${current.label} · Settings`}
      heading="Settings"
      facts={!isAdmin && "Forges, keys, secrets, chat users and the audit log are for admins."}
    >
      <div className="settings-tabs">
        <Tabs
          label="Settings"
          tabs={offered.map(({ name, label }) => ({
            label,
            to: `/settings/${name}`,
            isOn: name === current.name,
          }))}
        />
      </div>
      {offered.includes(current) ? (
        <Suspense fallback={<Loading />}>
          <current.Section />
        </Suspense>
      ) : (
        <div className="card">
          <Empty icon="lock" title="This needs the admin role">
            <p>Sign in with an admin’s key to see it.</p>
          </Empty>
        </div>
      )}
    </Page>
  );
}
