import type { ReactNode } from "react";
import { HubError, messageOf } from "../data/http.js";
import type { Query } from "../data/use-query.js";
import { Link } from "../router.js";
import { Button } from "./button.js";
import { Icon, type IconName, type Tone } from "./icon.js";
import { useTitle } from "./page.js";

/** Shows a query's loading and error states, and its data through `children`. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: Query<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  const { data, error, reload } = query;
  if (data === undefined) return error ? <Failed error={error} retry={reload} /> : <Loading />;
  // The shell says it when the hub is away.
  const isSaid = error instanceof HubError && error.code === "unreachable";
  return (
    <>
      <Problem error={!isSaid && error} />
      {children(data)}
    </>
  );
}

export function Loading(): ReactNode {
  return (
    <div className="loading stack" role="status" aria-label="Loading">
      <i /> <i /> <i /> <i />
    </div>
  );
}

export function Empty({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="empty stack">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Failed({ error, retry }: { error: unknown; retry: () => void }): ReactNode {
  return (
    <div role="alert">
      <Empty icon="alert" title="This could not be loaded">
        <p>{messageOf(error)}</p>
        <Button icon="retry" onClick={retry}>
          Try again
        </Button>
      </Empty>
    </div>
  );
}

export function NotFound({ what }: { what: string }): ReactNode {
  useTitle("Not found");
  return (
    <Empty icon="unknown" title={`There is no such ${what}`}>
      <p>The link may be cut short, or be for another hub.</p>
      <Link className="button" to="/">
        Go to Activity
      </Link>
    </Empty>
  );
}

export function Notice({ tone = "neutral", children }: { tone?: Tone; children: ReactNode }): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={tone === "danger" ? "alert" : undefined}>
      <Icon name="alert" />
      <div className="grow prose">{children}</div>
    </div>
  );
}

/** Nothing, unless there is an error. */
export const Problem = ({ error }: { error: unknown }): ReactNode =>
  Boolean(error) && <Notice tone="danger">{messageOf(error)}</Notice>;
