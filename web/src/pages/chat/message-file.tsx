import { useState, type ReactNode } from "react";
import { request } from "../../data/graphql.js";
import { FileContentDocument, type MessageFragment } from "../../generated/graphql.js";
import { ActionButton } from "../../ui/button.js";
import { Icon } from "../../ui/icon.js";
import { sizeOf } from "../../ui/text.js";

const MAX_SHOWN_LENGTH = 50_000;

/** Its content loads only when it is asked for. */
export function MessageFile({
  id,
  file,
}: {
  id: string;
  file: NonNullable<MessageFragment["file"]>;
}): ReactNode {
  const [shown, setShown] = useState<string>();
  const load = async (): Promise<string> => {
    const content = (await request(FileContentDocument, { id })).ChatMessage[0]?.file?.content;
    if (content === undefined) throw new Error("This file has been removed.");
    return content;
  };
  const download = async (): Promise<void> => {
    const href = URL.createObjectURL(new Blob([await load()], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: file.name }).click();
    URL.revokeObjectURL(href);
  };
  const isOpen = shown !== undefined;
  return (
    <div className="message-file">
      <div className="row">
        <Icon name="file" />
        <span className="grow truncate">
          <strong>{file.title ?? file.name}</strong> <span className="muted small">{sizeOf(file.bytes)}</span>
        </span>
        <ActionButton
          kind="quiet"
          aria-expanded={isOpen}
          action={async () => setShown(isOpen ? undefined : await load())}
        >
          {isOpen ? "Hide" : "Show"}
        </ActionButton>
        <ActionButton
          kind="quiet"
          icon="download"
          aria-label={`Download ${file.name}`}
          title="Download"
          action={download}
        />
      </div>
      {isOpen && (
        <pre role="group" aria-label={file.name} tabIndex={0}>
          {shown.slice(0, MAX_SHOWN_LENGTH)}
          {shown.length > MAX_SHOWN_LENGTH && <em className="muted">{"\n"}Download it for the rest.</em>}
        </pre>
      )}
    </div>
  );
}
