import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { CommandsDocument, PlacesDocument, type PlacesQuery } from "../../generated/graphql.js";
import type { PageProps } from "../../pages.js";
import { Link, useParams } from "../../router.js";
import { Icon } from "../../ui/icon.js";
import { useTitle } from "../../ui/page.js";
import { Empty, Loaded, Problem } from "../../ui/placeholders.js";
import "./chat.css";
import { CommandDialog, QuestionsDialog } from "./command-dialogs.js";
import { channelOf, CommandList } from "./commands.js";
import { Composer } from "./composer.js";
import { LinkedRepos } from "./linked-repos.js";
import { Places } from "./places.js";
import { Thread, Timeline } from "./timeline.js";

export default function ChatPage({ params }: PageProps): ReactNode {
  const query = useQuery(PlacesDocument, {}, [LiveTopic.chat]);
  const named = params.place?.toLowerCase().replace(/^(?![@#])/, "#");
  useTitle(named ?? "Chat");
  return <Loaded query={query}>{({ ChatPlace: places }) => <Chat places={places} named={named} />}</Loaded>;
}

function Chat({ places, named }: { places: PlacesQuery["ChatPlace"]; named: string | undefined }): ReactNode {
  const { thread, command, run } = useParams();
  const commands = useQuery(CommandsDocument, {}, [LiveTopic.machines]);
  const own = places.find(({ isOwn }) => isOwn)?.place ?? "";
  const place = named ?? own;
  const channel = channelOf(place);
  // A command answers in a channel, or else in its caller's own direct messages.
  const takesCommands = channel !== undefined || place === own;
  const isMissing = !channel && !places.some((known) => known.place === place);

  return (
    <CommandList value={commands.data?.Command ?? []}>
      <div className="page full chat" data-front={thread ? "thread" : named ? "conversation" : "places"}>
        <Places places={places} current={place} />
        <section className="card pane conversation">
          <header className="row">
            <Link className="button quiet back" to="/chat" aria-label="All conversations">
              <Icon name="left" />
            </Link>
            <h1 className="grow truncate">{place}</h1>
            {channel && <LinkedRepos channel={channel} />}
          </header>
          <Problem error={!commands.data && commands.error} />
          {isMissing ? (
            <Empty icon="unknown" title="There is no such conversation">
              <p>It has no messages yet, or is someone else’s. Only an admin reads those.</p>
            </Empty>
          ) : (
            <Timeline place={place} />
          )}
          {takesCommands ? (
            <Composer place={place} />
          ) : (
            !isMissing && <footer className="muted">These are the direct messages of {place}.</footer>
          )}
        </section>
        {thread && <Thread key={thread} place={place} id={thread} />}
      </div>
      {command && takesCommands && <CommandDialog place={place} name={command} />}
      {run && <QuestionsDialog key={run} id={run} />}
    </CommandList>
  );
}
