import { useEffect, useRef, useState } from "react";
import type { TypedDocumentString } from "../generated/graphql.js";
import { request } from "./graphql.js";
import { useHints } from "./live.js";
import { paced } from "./paced.js";
import { session } from "./session.js";

export interface Query<Data> {
  /** While new variables load, that of the last ones. */
  data: Data | undefined;
  isStale: boolean;
  error: unknown;
  reload: () => void;
}

const MAX_REMEMBERED = 30;
/** Going back shows a page at once, where it was scrolled to. */
const remembered = new Map<string, unknown>();
const mounted = new Set<() => void>();

/** After a change that this page made itself, which may have no topic. */
export const reloadQueries = (): void => mounted.forEach((reload) => reload());

/** Runs a query, and again whenever one of `topics` changes. */
export function useQuery<Data, Variables>(
  document: TypedDocumentString<Data, Variables>,
  variables: NoInfer<Variables>,
  topics: readonly string[] = [],
): Query<Data> {
  // Whoever signs in next in this tab must not be shown what is remembered for this session.
  const key = JSON.stringify([session.use()?.csrfToken, document.toString(), variables]);
  const [result, setResult] = useState<{ key?: string; data?: Data; error?: unknown }>({});
  const load = useRef(() => {});

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const run = paced(async () => {
      try {
        const data = await request(document, variables);
        remembered.delete(key);
        remembered.set(key, data);
        if (remembered.size > MAX_REMEMBERED) remembered.delete(remembered.keys().next().value!);
        if (!signal.aborted) setResult({ key, data });
      } catch (error) {
        if (!signal.aborted)
          setResult((last) => ({ key, data: last.key === key ? last.data : undefined, error }));
      }
    }, signal);
    load.current = run;
    mounted.add(run);
    run();
    return () => {
      controller.abort();
      mounted.delete(run);
    };
  }, [key]);

  const reload = (): void => load.current();
  useHints(topics, reload);
  if (result.key === key) return { data: result.data, error: result.error, isStale: false, reload };
  const known = remembered.get(key) as Data | undefined;
  return { data: known ?? result.data, error: undefined, isStale: !known, reload };
}
