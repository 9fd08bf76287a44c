import { useId, useState, type ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { request } from "../../data/graphql.js";
import { useRole } from "../../data/session.js";
import { useQuery } from "../../data/use-query.js";
import {
  LinkChannelDocument,
  LinkedReposDocument,
  ReposToLinkDocument,
  UnlinkChannelDocument,
} from "../../generated/graphql.js";
import { slugOf } from "../../goals/trigger.js";
import { Link } from "../../router.js";
import { ActionButton, Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { Field, Form } from "../../ui/form.js";
import { Icon } from "../../ui/icon.js";
import { counted } from "../../ui/text.js";

/** Which repositories speak in a channel. An operator can change that. */
export function LinkedRepos({ channel }: { channel: string }): ReactNode {
  const { data } = useQuery(LinkedReposDocument, { channel }, [LiveTopic.chat]);
  const [isOpen, setOpen] = useState(false);
  const [linksMade, setLinksMade] = useState(0);
  const mayLink = useRole("operator");
  const repos = data?.ChatChannel[0]?.repos ?? [];
  if (!data || (repos.length === 0 && !mayLink && !isOpen)) return null;

  const link = async ({ repo = "" }: { repo?: string }): Promise<void> => {
    await request(LinkChannelDocument, { channel, repo: repo.trim() });
    setLinksMade(linksMade + 1);
  };
  return (
    <>
      <Button icon="repo" onClick={() => setOpen(true)}>
        {repos.length > 0 ? counted(repos.length, "repository", "repositories") : "Link a repository"}
      </Button>
      {isOpen && (
        <Dialog title={`Repositories of #${channel}`} onClose={() => setOpen(false)}>
          <p className="muted">Their news shows here, and commands that are run here apply to them.</p>
          <ul hidden={repos.length === 0}>
            {repos.map((repo) => (
              <li key={repo.id} className="row">
                <Icon name="repo" />
                <Link className="plain grow truncate" to={pagePaths.repo(repo.id)}>
                  {slugOf(repo)}
                </Link>
                {mayLink && (
                  <ActionButton
                    kind="quiet"
                    aria-label={`Unlink ${slugOf(repo)}`}
                    action={() => request(UnlinkChannelDocument, { channel, repo: repo.id })}
                  >
                    Unlink
                  </ActionButton>
                )}
              </li>
            ))}
          </ul>
          <Form submit={link}>
            {mayLink && <RepoField key={linksMade} />}
            <div className="row buttons">
              <Button onClick={() => setOpen(false)}>Close</Button>
              {mayLink && (
                <Button type="submit" kind="primary">
                  Link
                </Button>
              )}
            </div>
          </Form>
        </Dialog>
      )}
    </>
  );
}

function RepoField(): ReactNode {
  const listId = useId();
  const [text, setText] = useState("");
  const found = useQuery(ReposToLinkDocument, { text }).data?.findRepos ?? [];
  return (
    <>
      <Field label="Repository to link">
        <input
          name="repo"
          list={listId}
          placeholder="owner/name"
          required
          autoFocus
          autoComplete="off"
          autoCapitalize="none"
          onChange={({ target }) => setText(target.value)}
        />
      </Field>
      <datalist id={listId}>
        {found.map((repo) => (
          <option key={repo.id} value={slugOf(repo)} />
        ))}
      </datalist>
    </>
  );
}
