import { useEffect, useRef, useState } from "react";
import { navigate, useAddress } from "../../router.js";
import { draftIn, fragmentOf, type Draft } from "./draft.js";
import { examples } from "./examples.js";

const TYPING_MS = 300;

interface Kept {
  draft: Draft;
  isLinkBroken?: boolean;
}

function keptIn(fragment: string): Kept {
  const draft = fragment ? draftIn(fragment) : examples[0]!.draft;
  return draft ? { draft } : { draft: { phrase: "", terms: "", text: "" }, isLinkBroken: true };
}

/** The draft, kept in the address so that a reload or Back finds it again. */
export function useDraft(): Kept & { change: (draft: Draft) => void } {
  const { hash } = useAddress();
  const [kept, setKept] = useState(() => keptIn(hash));
  const known = useRef(hash);
  const timer = useRef<number>(undefined);

  useEffect(() => {
    if (hash === known.current) return;
    clearTimeout(timer.current);
    known.current = hash;
    setKept(keptIn(hash));
  }, [hash]);
  useEffect(() => () => clearTimeout(timer.current), []);

  const change = (draft: Draft): void => {
    setKept({ draft });
    clearTimeout(timer.current);
    timer.current = window.setTimeout(() => {
      // Of a draft that is too long, at least the grammar is kept.
      known.current = fragmentOf(draft) ?? fragmentOf({ ...draft, text: "" }) ?? "";
      navigate(location.pathname + location.search + known.current, { replace: true });
    }, TYPING_MS);
  };
  return { ...kept, change };
}
