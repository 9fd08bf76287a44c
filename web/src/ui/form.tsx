import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from "react";
import { reloadQueries } from "../data/use-query.js";
import { navigate, useParams, withParams } from "../router.js";
import { Icon, type IconName } from "./icon.js";
import { Problem } from "./placeholders.js";

export type Submit = (values: Partial<Record<string, string>>) => Promise<unknown>;

/** Gives `submit` its named fields. If that throws, it shows why and keeps what was typed. */
export function Form({ submit, children }: { submit: Submit; children: ReactNode }): ReactNode {
  const [error, setError] = useState<unknown>();
  const [isBusy, setBusy] = useState(false);
  return (
    <form
      className="stack"
      aria-busy={isBusy}
      onSubmit={(event) => {
        event.preventDefault();
        if (isBusy) return;
        setBusy(true);
        setError(undefined);
        submit(Object.fromEntries(new FormData(event.currentTarget)) as Record<string, string>)
          .then(reloadQueries, setError)
          .finally(() => setBusy(false));
      }}
    >
      <Problem error={error} />
      {children}
    </form>
  );
}

export function Field({
  label,
  hint,
  children,
}: {
  label: string;
  hint?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      {children}
      {hint && <span className="muted small">{hint}</span>}
    </label>
  );
}

const TYPING_MS = 200;

interface FilterProps {
  /** The search parameter that holds its text. */
  param: string;
  label: string;
  icon?: IconName;
  /** A parameter that a new text makes meaningless, such as the page. */
  resets?: string;
  onEnter?: (event: { shiftKey: boolean }) => void;
}

/** A text box whose value is in the address. The key `/` goes to a page's first one. */
export function Filter({ param, label, icon = "search", resets, onEnter }: FilterProps): ReactNode {
  const value = useParams()[param] ?? "";
  const [typed, setTyped] = useState<string>();
  const input = useRef<HTMLInputElement>(null);

  const apply = useEffectEvent(() => {
    navigate(withParams({ [param]: typed, ...(resets && { [resets]: undefined }) }), { replace: true });
    setTyped(undefined);
  });
  useEffect(() => {
    if (typed === undefined) return;
    const timer = setTimeout(() => apply(), TYPING_MS);
    return () => clearTimeout(timer);
  }, [typed]);

  useEffect(() => {
    const focusOnSlash = (event: KeyboardEvent): void => {
      if (event.key !== "/" || (event.target as Element).matches("input, textarea, select")) return;
      if (event.defaultPrevented || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      input.current?.focus();
    };
    addEventListener("keydown", focusOnSlash);
    return () => removeEventListener("keydown", focusOnSlash);
  }, []);

  return (
    <div className="filter">
      <Icon name={icon} />
      <input
        ref={input}
        type="search"
        aria-label={label}
        placeholder={label}
        autoCapitalize="none"
        spellCheck={false}
        value={typed ?? value}
        onChange={({ target }) => setTyped(target.value)}
        onKeyDown={(event) => event.key === "Enter" && onEnter?.(event)}
      />
    </div>
  );
}
