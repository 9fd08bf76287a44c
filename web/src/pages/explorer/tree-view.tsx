import type { ReactNode } from "react";
import { Icon } from "../../ui/icon.js";
import type { Tree } from "./grammar/trees.js";

export function TreeView({ tree }: { tree: Tree }): ReactNode {
  return (
    <ul className="parse-tree">
      <Branch tree={tree} />
    </ul>
  );
}

function Branch({ tree: { name, detail, isFailed, children, more } }: { tree: Tree }): ReactNode {
  return (
    <li>
      <div>
        {isFailed ? (
          <Icon name="failure" tone="danger" label="Failed" />
        ) : (
          <Icon name="check" tone="success" />
        )}
        <span className={name === "literal" ? "muted" : "name"}>{name}</span>
        {isFailed ? <span className="muted">{detail}</span> : <code className="truncate">{detail}</code>}
      </div>
      {children.length + more > 0 && (
        <ul>
          {children.map((child, index) => (
            <Branch key={index} tree={child} />
          ))}
          {more > 0 && <li className="muted">and {more.toLocaleString("en")} more</li>}
        </ul>
      )}
    </li>
  );
}
