import { useEffect, useMemo, useState, type ReactNode } from "react";
import { failureIn } from "../../logs/log-text.js";
import { logPath, useLog, type Log } from "../../logs/use-log.js";
import { useAddress, useParams } from "../../router.js";
import { Button } from "../../ui/button.js";
import { Filter } from "../../ui/form.js";
import { Icon } from "../../ui/icon.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { counted, sizeOf } from "../../ui/text.js";
import { LogLines, type Target } from "./log-lines.js";

interface LogCardProps {
  goal: { id: string; uniqueName: string };
  attempt: number;
  isRunning: boolean;
  hasFailed: boolean;
}

export function LogCard(props: LogCardProps): ReactNode {
  return (
    <section className="card log" aria-label="Log">
      <Loaded query={useLog(props.goal.id, props.attempt)}>{(log) => <Reader {...props} log={log} />}</Loaded>
    </section>
  );
}

function Reader({
  goal,
  attempt,
  isRunning,
  hasFailed,
  log: { lines, bytes },
}: LogCardProps & { log: Log }): ReactNode {
  const { q } = useParams();
  const lineNumber = /^#L([1-9]\d*)$/.exec(useAddress().hash)?.[1];
  const linked = lineNumber ? Number(lineNumber) - 1 : undefined;
  const failure = useMemo(() => (hasFailed ? failureIn(lines) : undefined), [hasFailed, bytes]);
  const search = useMemo(
    () => (q ? new RegExp(`(${q.replaceAll(/[^\w\s]/g, "\\$&")})`, "i") : undefined),
    [q],
  );
  const matches = useMemo(
    () => (search ? lines.flatMap(({ plain }, index) => (search.test(plain) ? index : [])) : []),
    [search, bytes],
  );
  const [match, setMatch] = useState(0);
  const [target, setTarget] = useState<Target | undefined>(() => {
    const line = linked ?? matches[0] ?? failure;
    return line === undefined ? "end" : { line };
  });

  const goToMatch = (nth: number): void => {
    const wrapped = (nth + matches.length) % matches.length || 0;
    const line = matches[wrapped];
    setMatch(wrapped);
    if (line !== undefined) setTarget({ line });
  };
  useEffect(() => {
    if (linked === undefined) goToMatch(0);
  }, [search]);
  useEffect(() => {
    if (target === "end" && failure !== undefined) setTarget({ line: failure });
  }, [failure]);

  return (
    <>
      <header className="row">
        <Filter
          param="q"
          label="Search the log"
          onEnter={({ shiftKey }) => goToMatch(match + (shiftKey ? -1 : 1))}
        />
        {search && (
          <>
            <span className="muted figures" role="status">
              {matches.length > 0 ? `${match + 1} of ${counted(matches.length, "line")}` : "No match"}
            </span>
            <Button kind="quiet" icon="up" aria-label="Previous match" onClick={() => goToMatch(match - 1)} />
            <Button kind="quiet" icon="down" aria-label="Next match" onClick={() => goToMatch(match + 1)} />
          </>
        )}
        <span className="muted small size wide-only">
          {counted(lines.length, "line")}, {sizeOf(bytes)}
        </span>
        {failure !== undefined && (
          <Button icon="failure" onClick={() => setTarget({ line: failure })}>
            Failure
          </Button>
        )}
        {isRunning && (
          <Button
            icon="down"
            aria-pressed={target === "end"}
            onClick={() => setTarget(target === "end" ? undefined : "end")}
          >
            Follow
          </Button>
        )}
        <a
          className="button"
          aria-label="Download"
          href={logPath(goal.id, attempt)}
          download={`${goal.uniqueName}-${attempt}.log`}
        >
          <Icon name="download" /> <span className="wide-only">Download</span>
        </a>
      </header>
      {lines.length > 0 ? (
        <LogLines
          lines={lines}
          attempt={attempt}
          search={search}
          failure={failure}
          chosen={linked ?? matches[match]}
          target={target}
          setTarget={setTarget}
        />
      ) : (
        <Empty icon="terminal" title={isRunning ? "It has written nothing yet" : "It wrote nothing"} />
      )}
    </>
  );
}
