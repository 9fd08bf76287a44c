import { useEffect, type ReactNode } from "react";
import { Link } from "../router.js";
import { Icon, type IconName, type Tone } from "./icon.js";

export function useTitle(title: string): void {
  useEffect(() => void (document.title = `${title} · open-sdm`), [title]);
}

interface PageLayout {
  title: string;
  /** In place of the title, in the page itself. */
  heading?: ReactNode;
  above?: ReactNode;
  /** `Fact`s, or a sentence. */
  facts?: ReactNode;
  actions?: ReactNode;
  /** It takes the whole window, and scrolls inside itself. */
  full?: boolean;
  children: ReactNode;
}

export function Page({ title, heading, above, facts, actions, full, children }: PageLayout): ReactNode {
  useTitle(title);
  return (
    <div className={`page stack ${full ? "full" : ""}`}>
      <div className="page-head">
        <div className="stack tight">
          {above && <div className="row muted">{above}</div>}
          <h1>{heading ?? title}</h1>
          {facts && <div className="facts">{facts}</div>}
        </div>
        {actions && <div className="row">{actions}</div>}
      </div>
      {children}
    </div>
  );
}

export function Fact({
  icon,
  label,
  children,
}: {
  icon: IconName;
  label: string;
  children: ReactNode;
}): ReactNode {
  return (
    <span className="fact">
      <Icon name={icon} label={label} />
      <span className="truncate">{children}</span>
    </span>
  );
}

interface CardProps {
  title: ReactNode;
  tone?: Tone;
  actions?: ReactNode;
  children: ReactNode;
}

/** Its children reach its edges: give them the class `padded` or `list`, or use a `Table`. */
export function Card({ title, tone, actions, children }: CardProps): ReactNode {
  return (
    <section className="card" data-tone={tone}>
      <header className="row">
        <h2>{title}</h2>
        {actions && <div className="row">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

/** Views of one thing, each with its address. */
export function Tabs({
  label,
  tabs,
}: {
  label: string;
  tabs: { label: string; to: string; isOn: boolean }[];
}): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map((tab) => (
        <Link key={tab.label} to={tab.to} replace aria-current={tab.isOn || undefined}>
          {tab.label}
        </Link>
      ))}
    </nav>
  );
}
