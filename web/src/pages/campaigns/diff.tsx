import type { ReactNode } from "react";
import type { Tone } from "../../ui/icon.js";

const TONES: Partial<Record<string, Tone>> = { "+": "success", "-": "danger", "@": "info" };

/** A diff in git's format, a file at a time. */
export const Diff = ({ diff }: { diff: string }): ReactNode =>
  diff.split(/^(?=diff --git )/m).map((text, index) => {
    const [heading = "", ...rest] = text.replace(/\n$/, "").split("\n");
    const path = /^diff --git "?a\/(.*?)"? "?b\/\1"?$/.exec(heading)?.[1] ?? heading;
    const start = rest.findIndex((line) => line.startsWith("@@"));
    const lines = start === -1 ? rest.filter((line) => !line.startsWith("index ")) : rest.slice(start);
    return (
      <div key={index} className="campaign-diff">
        <h3 className="mono prose">{path}</h3>
        <pre tabIndex={0} role="group" aria-label={`Changes to ${path}`}>
          <code>
            {lines.map((line, number) => (
              <span key={number} data-tone={TONES[line.charAt(0)]}>
                {line}
              </span>
            ))}
          </code>
        </pre>
      </div>
    );
  });
