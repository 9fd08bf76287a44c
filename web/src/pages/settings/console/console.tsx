import { useState, type ReactNode } from "react";
import { observable } from "../../../data/observable.js";
import { askHub } from "../../../data/session.js";
import { Button } from "../../../ui/button.js";
import { Field } from "../../../ui/form.js";
import { Card } from "../../../ui/page.js";
import { Loading, Problem } from "../../../ui/placeholders.js";
import { CopyButton } from "../../../ui/text.js";
import "./console.css";
import { examples, type Draft } from "./examples.js";
import { SchemaBrowser } from "./schema-browser.js";

const MAX_SHOWN_LENGTH = 200_000;

type Result =
  | { kind: "running" }
  | { kind: "refused"; error: unknown }
  | { kind: "answered"; json: string; ms: number; hasErrors: boolean };

/** It outlasts a visit to another page. It may hold a secret, so it is neither in the address nor stored. */
const draft = observable<Draft>({ query: "", variables: "", ...Object.values(examples)[0] });

function parseVariables(text: string): unknown {
  try {
    return text.trim() ? JSON.parse(text) : undefined;
  } catch (cause) {
    throw new Error(`The variables must be JSON, such as { "first": 5 }. ${(cause as Error).message}`, {
      cause,
    });
  }
}

async function resultOf({ query, variables }: Draft): Promise<Result> {
  const start = performance.now();
  try {
    const answer = await askHub("/graphql", {
      method: "POST",
      body: { query, variables: parseVariables(variables) },
    });
    const { errors, data } = (await answer.json()) as { errors?: unknown; data?: unknown };
    const ms = Math.round(performance.now() - start);
    return {
      kind: "answered",
      json: JSON.stringify({ errors, data }, null, 2),
      ms,
      hasErrors: Boolean(errors),
    };
  } catch (error) {
    return { kind: "refused", error };
  }
}

export default function Console(): ReactNode {
  const current = draft.use();
  const [result, setResult] = useState<Result>();
  const run = (): void => {
    if (result?.kind === "running") return;
    setResult({ kind: "running" });
    void resultOf(current).then(setResult);
  };
  const editor = (part: keyof Draft, rows: number): ReactNode => (
    <textarea
      className="mono"
      rows={rows}
      wrap="off"
      autoCapitalize="none"
      spellCheck={false}
      value={current[part]}
      onChange={({ target }) => draft.set({ ...current, [part]: target.value })}
      onKeyDown={(event) => {
        if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
        event.preventDefault();
        run();
      }}
    />
  );

  return (
    <div className="columns console">
      <div className="bench">
        <Card
          title="GraphQL"
          actions={
            <select
              aria-label="Examples"
              value={Object.keys(examples).find((name) => examples[name]?.query === current.query) ?? ""}
              onChange={({ target }) => draft.set(examples[target.value] ?? current)}
            >
              <option value="" disabled>
                Examples
              </option>
              {Object.keys(examples).map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          }
        >
          <div className="padded stack">
            <Field label="Query">{editor("query", 12)}</Field>
            <Field label="Variables">{editor("variables", 2)}</Field>
            <div className="row">
              <Button kind="primary" aria-keyshortcuts="Control+Enter" onClick={run}>
                Run
              </Button>
              <span className="muted small grow">
                Or press Ctrl-Enter. It runs with your role, and a mutation takes effect.
              </span>
            </div>
          </div>
        </Card>
        <ResultCard result={result} />
      </div>
      <SchemaBrowser />
    </div>
  );
}

function ResultCard({ result }: { result: Result | undefined }): ReactNode {
  const answered = result?.kind === "answered" ? result : undefined;
  return (
    <Card
      title="Result"
      tone={answered?.hasErrors ? "danger" : undefined}
      actions={
        <>
          <span className="small" role="status">
            {answered && `${answered.hasErrors ? "Failed" : "Answered"} in ${answered.ms} ms`}
          </span>
          {answered && <CopyButton text={answered.json} />}
        </>
      }
    >
      {!result && <p className="padded muted">Run a query, and its answer shows here.</p>}
      {result?.kind === "running" && <Loading />}
      {result?.kind === "refused" && (
        <div className="padded">
          <Problem error={result.error} />
        </div>
      )}
      {answered && (
        <pre className="padded result" role="group" aria-label="Answer" tabIndex={0}>
          {answered.json.slice(0, MAX_SHOWN_LENGTH)}
          {answered.json.length > MAX_SHOWN_LENGTH && (
            <em className="muted">{"\n"}The rest is too long to show.</em>
          )}
        </pre>
      )}
    </Card>
  );
}
