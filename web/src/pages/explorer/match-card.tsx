import type { ReactNode } from "react";
import { Button } from "../../ui/button.js";
import { Card } from "../../ui/page.js";
import type { Results } from "./grammar/explore.js";
import { TreeView } from "./tree-view.js";

const MAX_VALUES = 100;

/** A match as it was before its values were typed over, since half-typed ones may not match. */
export interface Editing {
  text: string;
  match: NonNullable<Results["chosen"]>;
  /** By the value's index. */
  typed: Record<number, string>;
}

interface MatchCardProps {
  editing: Editing;
  /** The same match in the text as it is now, if it still matches. */
  now: Results["chosen"];
  edit: (editing: Editing) => void;
}

export function MatchCard({ editing, now, edit }: MatchCardProps): ReactNode {
  const { text, match, typed } = editing;
  const undo = Object.keys(typed).length > 0 && (
    <Button kind="quiet" icon="retry" onClick={() => edit({ ...editing, typed: {} })}>
      Undo
    </Button>
  );
  return (
    <Card title={`Match ${(match.index + 1).toLocaleString("en")}`} actions={undo}>
      <div className="padded stack">
        <p className="muted">
          {match.values.length > 0
            ? "Edit a value to update the sample text in place."
            : "This match has no named values."}
        </p>
        {match.values.length > 0 && (
          <div className="values">
            {match.values.slice(0, MAX_VALUES).map(({ name, start, end }, index) => (
              <label key={name}>
                <code>{name}</code>
                <textarea
                  className="mono"
                  aria-label={`Value of ${name}`}
                  rows={1}
                  autoCapitalize="none"
                  spellCheck={false}
                  value={typed[index] ?? text.slice(start, end)}
                  onChange={({ target }) => edit({ ...editing, typed: { ...typed, [index]: target.value } })}
                />
              </label>
            ))}
          </div>
        )}
        {match.values.length > MAX_VALUES && <p className="muted">Only the first {MAX_VALUES} are here.</p>}
        {now ? (
          <>
            <details open>
              <summary>Parse tree</summary>
              <TreeView tree={now.tree} />
            </details>
            <details>
              <summary>As JSON</summary>
              <pre className="prose">{now.json}</pre>
            </details>
          </>
        ) : (
          <p className="muted">With these values the text no longer matches here.</p>
        )}
      </div>
    </Card>
  );
}
