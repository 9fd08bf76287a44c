import { memo, type ReactNode } from "react";
import { Link } from "../../router.js";
import { OutsideLink } from "../../ui/text.js";
import { parseMarkup, type Span } from "./parse-markup.js";

const OWN_PAGE = /^\/(?:pushes|logs|repos|campaigns|chat)\//;

/** A link in a message. One to a page of this app opens in place. */
export function MessageLink({
  url,
  ...rest
}: {
  url: unknown;
  className?: string;
  children: ReactNode;
}): ReactNode {
  if (typeof url !== "string") return rest.children;
  const path = url.startsWith(location.origin) ? url.slice(location.origin.length) : "";
  return OWN_PAGE.test(path) ? <Link to={path} {...rest} /> : <OutsideLink url={url} {...rest} />;
}

const elementsOf = (spans: Span[]): ReactNode[] =>
  spans.map((span, key) => {
    switch (span.kind) {
      case "text":
        return span.text;
      case "code":
        return <code key={key}>{span.text}</code>;
      case "mention":
        return (
          <span key={key} className="mention">
            {span.text}
          </span>
        );
      case "link":
        return (
          <MessageLink key={key} url={span.url}>
            {span.text}
          </MessageLink>
        );
      default:
        return <span.kind key={key}>{elementsOf(span.spans)}</span.kind>;
    }
  });

export const Markup = memo(function Markup({ text }: { text: string | undefined }): ReactNode {
  if (!text) return null;
  return (
    <div className="markup prose">
      {parseMarkup(text).map((block, key) => {
        if (block.kind === "pre") return <pre key={key}>{block.text}</pre>;
        const Element = block.kind === "quote" ? "blockquote" : "div";
        return <Element key={key}>{elementsOf(block.spans)}</Element>;
      })}
    </div>
  );
});
