import { useRef, type ReactNode } from "react";
import { Button } from "../../ui/button.js";
import { Field } from "../../ui/form.js";
import { Card } from "../../ui/page.js";
import { Notice } from "../../ui/placeholders.js";
import type { Draft } from "./draft.js";
import { usageOf, vocabulary } from "./grammar/vocabulary.js";

interface GrammarCardProps {
  draft: Draft;
  change: (draft: Draft) => void;
  problem: { message: string; offset?: number } | undefined;
}

const asCode = { className: "mono", autoCapitalize: "none", spellCheck: false } as const;

export function GrammarCard({ draft, change, problem }: GrammarCardProps): ReactNode {
  const terms = useRef<HTMLTextAreaElement>(null);
  const offset = problem?.offset;
  const show = (at: number): void => {
    terms.current?.focus();
    terms.current?.setSelectionRange(at, at + 1);
  };
  return (
    <Card title="Grammar">
      <div className="padded stack grammar">
        <Field
          label="Phrase"
          hint="The text that you want, with ${name} for a part that varies and ... for one to skip."
        >
          <textarea
            {...asCode}
            aria-label="Phrase"
            rows={1}
            placeholder="Such as version = ${version}"
            value={draft.phrase}
            onChange={({ target }) => change({ ...draft, phrase: target.value })}
          />
        </Field>
        <Field label="Terms" hint="What each name must match. With no phrase, these are the steps, in order.">
          <textarea
            {...asCode}
            ref={terms}
            aria-label="Terms"
            aria-invalid={offset !== undefined}
            rows={4}
            placeholder="Such as version: /[\d.]+/"
            value={draft.terms}
            onChange={({ target }) => change({ ...draft, terms: target.value })}
          />
        </Field>
        {problem && (
          <Notice tone="danger">
            <div className="row">
              <span className="grow">{problem.message}</span>
              {offset !== undefined && <Button onClick={() => show(offset)}>Go there</Button>}
            </div>
          </Notice>
        )}
        <details>
          <summary>What a term can be</summary>
          <ul className="row">
            {['"text"', "/regex/", "{ name: term, … }", ...[...vocabulary.values()].map(usageOf)].map(
              (usage) => (
                <li key={usage}>
                  <code>{usage}</code>
                </li>
              ),
            )}
          </ul>
        </details>
      </div>
    </Card>
  );
}
