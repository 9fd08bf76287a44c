import { useEffect, useRef, useState } from "react";
import type { Draft } from "./draft.js";
import type { Outcome } from "./grammar/explore.js";

const MAX_SECONDS = 2;
const TOO_SLOW =
  `Matching was stopped after ${MAX_SECONDS} seconds. Look for a regular expression that repeats a ` +
  "repetition, such as /(a+)+b/, or try less text.";

interface Question {
  draft: Draft;
  chosen: number;
}

/** Answers the newest question in a worker, and ends a worker that takes too long. */
function startAnswering(onAnswer: (question: Question, outcome: Outcome) => void) {
  let worker: Worker | undefined;
  let current: Question | undefined;
  let next: Question | undefined;
  let timer: number | undefined;

  const stop = (): void => {
    clearTimeout(timer);
    worker?.terminate();
    worker = undefined;
  };
  const answer = (outcome: Outcome): void => {
    clearTimeout(timer);
    if (current) onAnswer(current, outcome);
    current = undefined;
    if (next) ask(next);
  };
  const giveUp = (message: string): void => {
    stop();
    answer({ kind: "problem", message });
  };
  const ask = (question: Question): void => {
    next = current && question;
    if (current) return;
    current = question;
    worker ??= new Worker(new URL("./grammar/worker.ts", import.meta.url), { type: "module" });
    worker.onerror = () => giveUp("The script that does the matching could not be loaded. Reload the page.");
    worker.onmessage = ({ data }: MessageEvent<Outcome | "started">) => {
      if (data === "started") timer = window.setTimeout(() => giveUp(TOO_SLOW), MAX_SECONDS * 1000);
      else answer(data);
    };
    worker.postMessage(question);
  };
  return { ask, stop };
}

/** The last outcome stays while the next is worked out. */
export function useOutcome(draft: Draft, chosen: number): { outcome?: Outcome; isStale: boolean } {
  const [last, setLast] = useState<{ question?: Question; outcome?: Outcome }>({});
  const answering = useRef<ReturnType<typeof startAnswering>>(undefined);
  useEffect(() => {
    answering.current = startAnswering((question, outcome) => setLast({ question, outcome }));
    return answering.current.stop;
  }, []);
  useEffect(() => answering.current?.ask({ draft, chosen }), [draft, chosen]);
  return {
    outcome: last.outcome,
    isStale: last.question?.draft !== draft || last.question.chosen !== chosen,
  };
}
