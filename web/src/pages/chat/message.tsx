import type { ReactNode } from "react";
import { unescapeMarkup } from "../../../../src/protocol/chat/message-text.js";
import type { SlackAttachment, SlackMessage } from "../../../../src/protocol/chat/messages.js";
import type { MessageFragment } from "../../generated/graphql.js";
import { Link, withParams } from "../../router.js";
import { Icon } from "../../ui/icon.js";
import { counted } from "../../ui/text.js";
import { Ago } from "../../ui/time.js";
import { Markup, MessageLink } from "./markup.js";
import { MessageAction } from "./message-action.js";
import { MessageFile } from "./message-file.js";

export function Message({ message, inThread }: { message: MessageFragment; inThread?: boolean }): ReactNode {
  const { id, machine, file, replyCount, version } = message;
  const { text, attachments = [] } = message.body as SlackMessage;
  return (
    <li className="message">
      <span className="avatar" data-tone={machine ? "info" : "neutral"}>
        <Icon name={machine ? "machine" : "activity"} />
      </span>
      <div className="stack tight">
        <div className="row">
          <strong className="truncate">{machine ?? "Hub"}</strong>
          <span className="muted small">
            <Ago time={message.createdAt} />
            {version > 1 && <span title={new Date(message.updatedAt).toLocaleString()}> · updated</span>}
          </span>
        </div>
        <Markup text={text} />
        {attachments.map((attachment, index) => (
          <Attachment key={index} attachment={attachment} message={message} />
        ))}
        {file && <MessageFile key={version} id={id} file={file} />}
        {replyCount > 0 && !inThread && (
          <Link className="replies" to={withParams({ thread: id, replies: undefined })}>
            {counted(replyCount, "reply", "replies")}
          </Link>
        )}
      </div>
    </li>
  );
}

const namedColors = new Map([
  ["good", "var(--success)"],
  ["warning", "var(--warning)"],
  ["danger", "var(--danger)"],
]);

const colorOf = (color = ""): string | undefined =>
  /^#?(?:[\da-f]{3}){1,2}$/i.test(color) ? color.replace(/^#?/, "#") : namedColors.get(color);

function Attachment({
  attachment,
  message,
}: {
  attachment: SlackAttachment;
  message: MessageFragment;
}): ReactNode {
  const {
    pretext,
    author_name: author,
    title,
    text,
    fields = [],
    footer,
    fallback,
    actions = [],
  } = attachment;
  const isBare = !(pretext || author || title || text || fields.length > 0 || actions.length > 0);
  return (
    <>
      <Markup text={pretext} />
      <div className="attachment" style={{ borderColor: colorOf(attachment.color) }}>
        {author && (
          <div className="muted small">
            <MessageLink url={attachment.author_link}>{unescapeMarkup(author)}</MessageLink>
          </div>
        )}
        {title && (
          <strong>
            {attachment.title_link ? (
              <MessageLink url={attachment.title_link}>{unescapeMarkup(title)}</MessageLink>
            ) : (
              <Markup text={title} />
            )}
          </strong>
        )}
        <Markup text={isBare ? fallback : text} />
        {fields.length > 0 && (
          <dl>
            {fields.map((field, index) => (
              <div key={index} data-short={field.short === true}>
                <dt>{unescapeMarkup(field.title ?? "")}</dt>
                <dd>
                  <Markup text={field.value} />
                </dd>
              </div>
            ))}
          </dl>
        )}
        {/* Showing an image would tell its host who reads the message. */}
        {typeof attachment.image_url === "string" && (
          <div>
            <MessageLink url={attachment.image_url}>Open the image</MessageLink>
          </div>
        )}
        {footer && (
          <div className="muted small">
            <Markup text={footer} />
          </div>
        )}
        <div className="row actions">
          {actions.map((look, index) => (
            <MessageAction key={look.name ?? index} look={look} message={message} />
          ))}
        </div>
      </div>
    </>
  );
}
