import { useVirtualizer } from "@tanstack/react-virtual";
import { useEffect, useId, useMemo, useRef, useState, type ReactNode } from "react";
import { globTest, isGlob } from "../../../../src/protocol/globs.js";
import { request } from "../../data/graphql.js";
import { RepoNamesDocument } from "../../generated/graphql.js";
import { slugOf } from "../../goals/trigger.js";
import { Button } from "../../ui/button.js";
import { Icon } from "../../ui/icon.js";
import { Loading, Problem } from "../../ui/placeholders.js";
import { counted } from "../../ui/text.js";
import { ALL, testOf, withEntry, without, withOwner, type Choice } from "./repo-choice.js";

const PAGE_LENGTH = 1000;
const ROW_HEIGHT = 32;
const MAX_ENTRIES = 30;

/** Each owner's repositories, as `owner/name`. */
type Owners = Map<string, string[]>;

async function loadOwners(): Promise<Owners> {
  const owners: Owners = new Map();
  for (let offset = 0; ; offset += PAGE_LENGTH) {
    const { Repo: page } = await request(RepoNamesDocument, { first: PAGE_LENGTH, offset });
    for (const repo of page) {
      const slugs = owners.get(repo.owner) ?? [];
      // Two forges may each have one of this name.
      if (slugs.at(-1) !== slugOf(repo)) slugs.push(slugOf(repo));
      owners.set(repo.owner, slugs);
    }
    if (page.length < PAGE_LENGTH) return owners;
  }
}

interface PickerProps {
  choice: Choice;
  onChange: (choice: Choice) => void;
}

export function RepoPicker({ choice, onChange }: PickerProps): ReactNode {
  const group = useId();
  const [{ owners, error }, setLoaded] = useState<{ owners?: Owners; error?: unknown }>({});
  const [typed, setTyped] = useState("");
  useEffect(() => {
    loadOwners().then(
      (owners) => setLoaded({ owners }),
      (error: unknown) => setLoaded({ error }),
    );
  }, []);

  const isAll = choice.repos.includes(ALL);
  const selects = useMemo(() => testOf(choice), [choice]);
  const slugs = [...(owners?.values() ?? [])].flat();
  const text = typed.trim().toLowerCase();
  const pattern = isGlob(text) && !text.includes("/") ? `*/${text}` : text;
  const canAdd =
    /^[^/!\s]+\/\S+$/.test(pattern) &&
    (isGlob(pattern) || !slugs.some((slug) => slug.toLowerCase().includes(pattern)));
  const add = (isOn: boolean): void => {
    onChange(withEntry(choice, pattern, isOn));
    setTyped("");
  };

  return (
    <div className="stack repo-picker">
      <div className="ticks" role="radiogroup" aria-label="Repositories">
        <label>
          <input
            type="radio"
            name={group}
            checked={isAll}
            onChange={() => onChange({ ...choice, repos: [ALL, ...choice.repos] })}
          />
          All repositories, also new ones
        </label>
        <label>
          <input
            type="radio"
            name={group}
            checked={!isAll}
            onChange={() => onChange(without(choice, (entry) => entry === ALL))}
          />
          Only those that I choose
        </label>
      </div>
      <div className="row">
        <div className="filter">
          <Icon name="search" />
          <input
            type="search"
            aria-label="Find repositories"
            placeholder="A name, or a pattern: team/api-*"
            autoCapitalize="none"
            spellCheck={false}
            maxLength={190}
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
            // It would submit the form.
            onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
          />
        </div>
        {canAdd && <Button onClick={() => add(true)}>Include these</Button>}
        {canAdd && <Button onClick={() => add(false)}>Leave these out</Button>}
        <span className="grow" />
        <span className="muted figures" role="status">
          {owners &&
            `${slugs.filter(selects).length.toLocaleString("en")} of ${counted(slugs.length, "repository", "repositories")}`}
        </span>
      </div>
      <Problem error={error} />
      {owners ? (
        <RepoList owners={owners} pattern={pattern} selects={selects} choice={choice} onChange={onChange} />
      ) : (
        !error && <Loading />
      )}
      {/* Below the list, so that a tick does not move it. */}
      <Entries label="Included" list="repos" choice={choice} onChange={onChange} />
      <Entries label="Left out" list="excludeRepos" choice={choice} onChange={onChange} />
    </div>
  );
}

function Entries({
  label,
  list,
  choice,
  onChange,
}: PickerProps & { label: string; list: keyof Choice }): ReactNode {
  const entries = choice[list]
    .filter((entry) => list !== "repos" || entry !== ALL)
    .toSorted((one, other) => Number(isGlob(other)) - Number(isGlob(one)));
  if (entries.length === 0) return null;
  return (
    <div className="row" role="group" aria-label={label}>
      <span className="muted small">{label}</span>
      {entries.slice(0, MAX_ENTRIES).map((entry) => (
        <button
          key={entry}
          type="button"
          className="badge"
          data-tone={list === "repos" ? "info" : "warning"}
          aria-label={`Remove ${entry}`}
          onClick={() => onChange({ ...choice, [list]: choice[list].filter((other) => other !== entry) })}
        >
          <span className="truncate">{entry}</span> <Icon name="close" />
        </button>
      ))}
      {entries.length > MAX_ENTRIES && (
        <span className="muted small">and {entries.length - MAX_ENTRIES} more</span>
      )}
    </div>
  );
}

interface RepoListProps extends PickerProps {
  owners: Owners;
  pattern: string;
  selects: (slug: string) => boolean;
}

/** Renders only the rows in view. */
function RepoList({ owners, pattern, selects, choice, onChange }: RepoListProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const rows = useMemo(() => {
    const fits = isGlob(pattern) ? globTest(pattern) : (slug: string) => slug.includes(pattern);
    return [...owners].flatMap(([owner, slugs]): { owner: string; slug?: string }[] => {
      const found = slugs.filter((slug) => fits(slug.toLowerCase())).map((slug) => ({ owner, slug }));
      // An owner's box is for all of its repositories, so it shows only with all of them.
      return found.length === slugs.length ? [{ owner }, ...found] : found;
    });
  }, [owners, pattern]);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => frame.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
    useFlushSync: false,
  });

  const shown = virtualizer.getVirtualItems();
  return (
    <div ref={frame} className="repo-list" role="group" aria-label="Known repositories">
      {rows.length === 0 && (
        <p className="padded muted">
          {owners.size > 0 ? "The hub knows none like that." : "The hub knows no repository yet."} A name or a
          pattern also holds for those that come later.
        </p>
      )}
      <div style={{ height: virtualizer.getTotalSize(), paddingTop: shown[0]?.start }}>
        {shown.map(({ index }) => {
          const { owner, slug } = rows[index]!;
          const slugs = slug ? [slug] : owners.get(owner)!;
          const count = slugs.filter(selects).length;
          return (
            <label key={slug ?? owner} className={slug ? undefined : "owner"}>
              <input
                type="checkbox"
                ref={(box) => void (box && (box.indeterminate = count > 0 && count < slugs.length))}
                checked={count === slugs.length}
                onChange={({ target: { checked } }) =>
                  onChange(slug ? withEntry(choice, slug, checked) : withOwner(choice, owner, slugs, checked))
                }
              />
              <span className="truncate">{slug ?? `All of ${owner}`}</span>
            </label>
          );
        })}
      </div>
    </div>
  );
}
