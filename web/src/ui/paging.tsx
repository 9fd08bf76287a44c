import type { ReactNode } from "react";
import { useParams, withParams } from "../router.js";
import { Pager } from "./page.js";

export interface Paging {
  /** For the query. It asks for one row more than a page, to learn whether there is another. */
  range: { first: number; offset: number };
  isFirst: boolean;
  rowsOf: <Row>(answer: readonly Row[]) => Row[];
  pagerOf: (answer: readonly unknown[]) => ReactNode;
}

/** A list in numbered pages, whose number is in the search parameter `param`. */
export function usePaging(length: number, param = "page"): Paging {
  const given = useParams()[param] ?? "";
  const page = /^[1-9]\d{0,5}$/.test(given) ? Number(given) : 1;
  return {
    range: { first: length + 1, offset: (page - 1) * length },
    isFirst: page === 1,
    rowsOf: (answer) => answer.slice(0, length),
    pagerOf: (answer) => (
      <Pager
        back={page > 1 && ["Previous", withParams({ [param]: page - 1 })]}
        on={answer.length > length && ["Next", withParams({ [param]: page + 1 })]}
      />
    ),
  };
}
