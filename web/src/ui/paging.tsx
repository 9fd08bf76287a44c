import type { ReactNode } from "react";
import { useParams, withParams, Link } from "../router.js";
import { Icon } from "./icon.js";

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

/** A list whose pages start after the id in the parameter `before`. Ask for one row more than `length`. */
export function PagerById({ rows, length }: { rows: readonly { id: string }[]; length: number }): ReactNode {
  const { before } = useParams();
  return (
    <Pager
      back={!!before && ["Newest", withParams({ before: undefined })]}
      on={rows.length > length && ["Older", withParams({ before: rows[length - 1]?.id })]}
    />
  );
}

/** The foot of a card that holds one page of a list. Each link is its words and its address. */
function Pager({ back, on }: Record<"back" | "on", [string, string] | false | undefined>): ReactNode {
  if (!back && !on) return null;
  return (
    <footer className="row" onClick={({ target }) => (target as Element).closest("a") && scrollTo(0, 0)}>
      {back && (
        <Link className="button quiet" to={back[1]}>
          <Icon name="left" /> {back[0]}
        </Link>
      )}
      <span className="grow" />
      {on && (
        <Link className="button quiet" to={on[1]}>
          {on[0]} <Icon name="right" />
        </Link>
      )}
    </footer>
  );
}
