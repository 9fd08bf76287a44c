import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import {
  ConversationDocument,
  ThreadDocument,
  type MessageFragment,
  type RunFragment,
} from "../../generated/graphql.js";
import { Link, useParams, withParams } from "../../router.js";
import { Icon } from "../../ui/icon.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { channelOf } from "./commands.js";
import { Message } from "./message.js";
import { RunLine } from "./run-line.js";

const PAGE_LENGTH = 50;

interface HistoryProps {
  label: string;
  /** The search parameter that holds the id at which this page ends. */
  param: string;
  entries: (MessageFragment | RunFragment)[];
  /** The message that the others reply to. */
  start?: MessageFragment;
}

/** One page of entries, the newest at the bottom. Ids sort by time. */
function History({ label, param, entries, start }: HistoryProps): ReactNode {
  const before = useParams()[param];
  const shown = entries.toSorted((one, other) => (one.id < other.id ? -1 : 1)).slice(-PAGE_LENGTH);
  return (
    <div key={before} className="history" role="log" aria-label={label} tabIndex={0}>
      <ol>
        {start && <Message message={start} inThread />}
        {entries.length > shown.length && (
          <li className="turn">
            <Link className="button" to={withParams({ [param]: shown[0]?.id })}>
              <Icon name="up" /> Earlier messages
            </Link>
          </li>
        )}
        {shown.map((entry) =>
          "body" in entry ? (
            <Message key={entry.id} message={entry} />
          ) : (
            <RunLine key={entry.id} run={entry} />
          ),
        )}
        {before && (
          <li className="turn">
            <Link className="button" to={withParams({ [param]: undefined })}>
              <Icon name="down" /> Latest messages
            </Link>
          </li>
        )}
      </ol>
    </div>
  );
}

export function Timeline({ place }: { place: string }): ReactNode {
  const { before } = useParams();
  const query = useQuery(ConversationDocument, { place, before, first: PAGE_LENGTH + 1 }, [
    LiveTopic.place(place),
  ]);
  return (
    <Loaded query={query}>
      {({ ChatMessage: messages, CommandRun: runs }) =>
        before || messages.length + runs.length > 0 ? (
          <History label={`Messages in ${place}`} param="before" entries={[...messages, ...runs]} />
        ) : (
          <Empty icon="chat" title={`Nothing in ${place} yet`}>
            <p>
              {channelOf(place)
                ? "The pushes, pull requests and issues of linked repositories show here, with what machines say of them."
                : "Machines send direct messages here, and so do commands that are run outside a channel."}{" "}
              Type <code>help</code> to see what you can run.
            </p>
          </Empty>
        )
      }
    </Loaded>
  );
}

export function Thread({ place, id }: { place: string; id: string }): ReactNode {
  const { replies: before } = useParams();
  const query = useQuery(ThreadDocument, { id, before, first: PAGE_LENGTH + 1 }, [LiveTopic.place(place)]);
  return (
    <section className="card pane thread" aria-label="Thread">
      <header className="row">
        <h2>Thread</h2>
        <Link
          className="button quiet"
          aria-label="Close the thread"
          to={withParams({ thread: undefined, replies: undefined })}
        >
          <Icon name="close" />
        </Link>
      </header>
      <Loaded query={query}>
        {({ start: [start], replies }) =>
          start || replies.length > 0 ? (
            <History label="Replies" param="replies" entries={replies} start={start} />
          ) : (
            <Empty icon="unknown" title="There is no such thread">
              <p>Its messages may have been removed, or be too old to keep.</p>
            </Empty>
          )
        }
      </Loaded>
    </section>
  );
}
