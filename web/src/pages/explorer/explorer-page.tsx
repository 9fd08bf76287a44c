import { useState, type ReactNode } from "react";
import { navigate, useAddress, useParams, withParams } from "../../router.js";
import { ActionButton } from "../../ui/button.js";
import { Card, Page, Tabs } from "../../ui/page.js";
import { Empty, Loading, Notice } from "../../ui/placeholders.js";
import { CopyButton, counted } from "../../ui/text.js";
import { toast } from "../../ui/toasts.js";
import { fragmentOf, MAX_FRAGMENT, withValues, type Draft } from "./draft.js";
import { examples } from "./examples.js";
import "./explorer.css";
import { GrammarCard } from "./grammar-card.js";
import type { Outcome, Results } from "./grammar/explore.js";
import { MatchCard, type Editing } from "./match-card.js";
import { MatchList } from "./match-list.js";
import { SampleText } from "./sample-text.js";
import { TreeView } from "./tree-view.js";
import { useDraft } from "./use-draft.js";
import { useOutcome } from "./use-outcome.js";

export default function ExplorerPage(): ReactNode {
  const { draft, change, isLinkBroken } = useDraft();
  const { hash } = useAddress();
  const { view: given } = useParams();
  const view = given === "misses" || given === "code" ? given : undefined;
  const [index, setIndex] = useState(0);
  // It holds for as long as the draft is the one that it made.
  const [edited, setEdited] = useState<Editing & { draft: Draft }>();
  const { outcome, isStale } = useOutcome(draft, index);
  const results = outcome?.kind === "results" ? outcome : undefined;

  const match = results?.chosen;
  const editing = edited?.draft === draft ? edited : match && { text: results.text, match, typed: {} };
  const edit = (next: Editing): void => {
    // The offsets are those of a text that has changed since.
    if (isStale && editing !== edited) return;
    const updated = { ...draft, text: withValues(next.text, next.match.values, next.typed) };
    setEdited({ ...next, draft: updated });
    change(updated);
  };
  const choose = (to: number): void => {
    setEdited(undefined);
    setIndex(to);
  };
  const point = (offset: number): void => {
    const to = results?.matches.findIndex(({ start, end }) => start <= offset && offset < end) ?? -1;
    if (to >= 0) choose(to);
  };

  const tab = (label: string, to: typeof view) => ({
    label,
    to: withParams({ view: to }) + hash,
    isOn: view === to,
  });
  return (
    <Page
      title="Explorer"
      facts="Try a microgrammar on some text. Nothing that you type leaves this browser."
      actions={<Actions draft={draft} />}
    >
      {isLinkBroken && (
        <Notice tone="danger">
          This link is broken: it was probably cut short on its way. Ask for it again, or start from an
          example.
        </Notice>
      )}
      <div className="explorer">
        <div className="stack">
          <GrammarCard
            draft={draft}
            change={change}
            problem={outcome?.kind === "problem" ? outcome : undefined}
          />
          <Card title="Sample text" actions={<Tally results={results} />}>
            <SampleText
              text={draft.text}
              onChange={(text) => change({ ...draft, text })}
              results={results}
              chosen={view ? undefined : match}
              onPoint={point}
            />
          </Card>
        </div>
        <div className="stack results" aria-busy={isStale}>
          <div>
            <Tabs
              label="Results"
              tabs={[tab("Matches", undefined), tab("Near misses", "misses"), tab("TypeScript", "code")]}
            />
          </div>
          {!results ? (
            <NoResults outcome={outcome} />
          ) : view === "code" ? (
            <Card title="The grammar as TypeScript" actions={<CopyButton text={results.code} />}>
              <pre className="padded prose">{results.code}</pre>
            </Card>
          ) : view === "misses" ? (
            <Misses results={results} />
          ) : !editing ? (
            <>
              <div className="card">
                <Empty icon="search" title={draft.text ? "No match" : "Add some sample text"}>
                  {draft.text && (
                    <p>
                      {results.misses.length > 0
                        ? "Below is what came nearest."
                        : "Nothing in the text fits even the start of the grammar."}
                    </p>
                  )}
                </Empty>
              </div>
              {results.misses.length > 0 && <Misses results={results} />}
            </>
          ) : (
            <>
              {match && (
                <div className="card">
                  <MatchList
                    results={results}
                    chosen={Math.min(index, results.matches.length - 1)}
                    choose={choose}
                  />
                </div>
              )}
              <MatchCard
                editing={editing}
                now={match?.start === editing.match.start ? match : undefined}
                edit={edit}
              />
            </>
          )}
        </div>
      </div>
    </Page>
  );
}

function Actions({ draft }: { draft: Draft }): ReactNode {
  const share = async (): Promise<void> => {
    const fragment = fragmentOf(draft);
    if (!fragment)
      throw new Error(
        `A link holds about ${(MAX_FRAGMENT * 0.75).toLocaleString("en")} characters. Shorten the sample text.`,
      );
    // Over plain HTTP a page has no clipboard.
    if (!isSecureContext) return toast("Copy this page's address: it holds all that you typed.");
    await navigator.clipboard.writeText(location.origin + location.pathname + location.search + fragment);
    toast("Copied a link that holds the grammar and the sample text");
  };
  return (
    <>
      <select
        className="examples"
        aria-label="Open an example"
        value=""
        onChange={({ target }) => navigate(location.pathname + target.value)}
      >
        <option value="" disabled>
          Open an example…
        </option>
        {examples.map(({ title, draft }) => (
          <option key={title} value={fragmentOf(draft)}>
            {title}
          </option>
        ))}
      </select>
      <ActionButton icon="copy" action={share}>
        Copy link
      </ActionButton>
    </>
  );
}

function Tally({ results }: { results: Results | undefined }): ReactNode {
  return (
    <div className="row" role="status">
      {results && (
        <span className="badge" data-tone={results.matches.length > 0 ? "info" : "neutral"}>
          {results.hasMore && "The first "}
          {counted(results.matches.length, "match", "matches")}
        </span>
      )}
      {results && results.misses.length > 0 && (
        <span className="badge" data-tone="warning">
          {counted(results.misses.length, "near miss", "near misses")}
        </span>
      )}
    </div>
  );
}

function NoResults({ outcome }: { outcome: Outcome | undefined }): ReactNode {
  return (
    <div className="card">
      {!outcome ? (
        <Loading />
      ) : outcome.kind === "blank" ? (
        <Empty icon="search" title="Type a phrase">
          <p>
            For example, <code>{"FROM ${image}:${tag}"}</code> finds the base images of a Dockerfile.
          </p>
        </Empty>
      ) : (
        <Empty icon="alert" title="No results">
          <p>The message under the terms says why.</p>
        </Empty>
      )}
    </div>
  );
}

function Misses({ results: { misses } }: { results: Results }): ReactNode {
  return (
    <div className="card">
      {misses.length === 0 ? (
        <Empty icon="check" title="No near miss">
          <p>Text that starts to fit the grammar, and then fails, shows here with the reason.</p>
        </Empty>
      ) : (
        <ol className="list">
          {misses.map(({ start, line, text, why, tree }, index) => (
            <li key={start} className="stack miss">
              <div className="row">
                <span className="muted small figures">Line {line}</span>
                <code className="grow truncate">{text}</code>
              </div>
              <Notice tone="warning">{why}</Notice>
              <details open={index === 0}>
                <summary>How far it got</summary>
                <TreeView tree={tree} />
              </details>
            </li>
          ))}
        </ol>
      )}
    </div>
  );
}
