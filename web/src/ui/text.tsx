import type { ReactNode } from "react";
import { ActionButton } from "./button.js";
import { toast } from "./toasts.js";

const isHttp = (url: string): boolean => /^https?:\/\/\S+$/i.test(url);

/** For any address that came from outside. One that is not http or https stays text. */
export function OutsideLink(props: {
  url?: string | null;
  className?: string;
  children: ReactNode;
}): ReactNode {
  const { url, ...rest } = props;
  return url && isHttp(url) ? <a {...rest} href={url} target="_blank" rel="noreferrer" /> : rest.children;
}

/** Someone's text, with the addresses in it as links. */
export const Linked = ({ text }: { text: string }): ReactNode =>
  text.split(/(https?:\/\/[^\s<>"'`]*[\w/=])/).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <OutsideLink key={index} url={part}>
        {part}
      </OutsideLink>
    ),
  );

export function CopyButton({ text }: { text: string }): ReactNode {
  const copy = (): Promise<void> => navigator.clipboard.writeText(text).then(() => toast("Copied"));
  // Over plain HTTP a page has no clipboard.
  return (
    isSecureContext && <ActionButton kind="quiet" icon="copy" aria-label="Copy" title="Copy" action={copy} />
  );
}

/** Something to paste in a terminal. */
export function Command({ text }: { text: string }): ReactNode {
  return (
    <div className="command row">
      <code className="grow prose">{text}</code>
      <CopyButton text={text} />
    </div>
  );
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

export function sizeOf(bytes: number): string {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${["bytes", "KB", "MB", "GB"][power]}`;
}
