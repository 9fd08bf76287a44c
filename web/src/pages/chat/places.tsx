import { useState, type ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { request } from "../../data/graphql.js";
import { useRole } from "../../data/session.js";
import { CreateChannelDocument, type PlacesQuery } from "../../generated/graphql.js";
import { Link, navigate } from "../../router.js";
import { DialogButton } from "../../ui/dialog.js";
import { Field } from "../../ui/form.js";
import { Icon } from "../../ui/icon.js";

/** More places than this get a search box. */
const FEW = 12;

async function startChannel({ name = "" }: { name?: string }): Promise<void> {
  const { createChannel } = await request(CreateChannelDocument, { name });
  navigate(pagePaths.chat(`#${createChannel.name}`));
}

export function Places({
  places,
  current,
}: {
  places: PlacesQuery["ChatPlace"];
  current: string;
}): ReactNode {
  const [text, setText] = useState("");
  const mayStart = useRole("operator");
  // By name, so that none moves away from under the pointer.
  const found = places
    .filter(({ place }) => place.includes(text.trim().toLowerCase()))
    .sort((one, other) => Number(other.isOwn) - Number(one.isOwn) || one.place.localeCompare(other.place));
  const listOf = (mark: "#" | "@"): ReactNode => {
    const marked = found.filter(({ place }) => place.startsWith(mark));
    if (marked.length === 0) return <p className="muted">{text ? "None has that name" : "None yet"}</p>;
    return (
      <ul>
        {marked.map(({ place, isOwn }) => (
          <li key={place}>
            <Link to={pagePaths.chat(place)} aria-current={place === current ? "page" : undefined}>
              <Icon name={mark === "#" ? "hash" : "person"} />
              <span className="truncate">{place.slice(1)}</span>
              {isOwn && <span className="muted small">you</span>}
            </Link>
          </li>
        ))}
      </ul>
    );
  };
  return (
    <nav className="places" aria-label="Conversations">
      {places.length > FEW && (
        <input
          type="search"
          aria-label="Find a conversation"
          placeholder="Find a conversation"
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      )}
      <h2>Channels</h2>
      {listOf("#")}
      {mayStart && (
        <DialogButton
          kind="quiet"
          icon="plus"
          label="Start a channel"
          title="Start a channel"
          confirm="Start it"
          submit={startChannel}
        >
          <Field label="Name" hint="One word, such as releases. With Slack, use the name of a channel there.">
            <input name="name" required autoComplete="off" autoCapitalize="none" />
          </Field>
        </DialogButton>
      )}
      <h2>Direct messages</h2>
      {listOf("@")}
    </nav>
  );
}
