import type { ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { CampaignPartDocument, type CampaignPartQuery } from "../../generated/graphql.js";
import { Link, navigate, withParams } from "../../router.js";
import { Badge } from "../../ui/badge.js";
import { Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { Fact } from "../../ui/page.js";
import { Loaded, Notice } from "../../ui/placeholders.js";
import { OutsideLink } from "../../ui/text.js";
import { Badges, Reason } from "./board.js";
import { Diff } from "./diff.js";
import { partLooks } from "./looks.js";

/** One repository's part, with its diff. */
export function PartDialog({ id }: { id: string }): ReactNode {
  const query = useQuery(CampaignPartDocument, { id }, [LiveTopic.campaigns]);
  const repo = query.data?.CampaignPart[0]?.repo;
  const close = (): void => navigate(withParams({ part: undefined }), { replace: true });
  return (
    <Dialog title={repo ? `${repo.owner}/${repo.name}` : "Repository"} onClose={close}>
      <div className="campaign-part stack">
        <Button kind="quiet" icon="close" aria-label="Back to the board" onClick={close} />
        <Loaded query={query}>
          {({ CampaignPart: [part] }) =>
            part ? <Details part={part} /> : <p>It is in no campaign that the hub remembers.</p>
          }
        </Loaded>
      </div>
    </Dialog>
  );
}

function Details({ part }: { part: CampaignPartQuery["CampaignPart"][number] }): ReactNode {
  const { state, repo, branch, sha, mergeSha, taskId, checksUrl, change } = part;
  return (
    <>
      <div className="row">
        {state !== "running" && <Badge look={partLooks[state]} />}
        <Badges part={part} />
      </div>
      <Reason part={part} />
      <div className="facts">
        {branch && (
          <Fact icon="branch" label="Branch">
            {branch}
          </Fact>
        )}
        {sha && (
          <Fact icon="commit" label="Commit">
            <code>{(mergeSha ?? sha).slice(0, 7)}</code>
          </Fact>
        )}
        {checksUrl && <OutsideLink url={checksUrl}>Checks</OutsideLink>}
        {taskId && <Link to={pagePaths.push(taskId)}>The transform’s run</Link>}
        <Link to={pagePaths.repo(repo.id)}>Repository</Link>
      </div>
      {change?.skippedFiles.map(({ path, reason }) => (
        <Notice key={path} tone="warning">
          {path} was left alone, as {reason}.
        </Notice>
      ))}
      {change?.diff && <Diff diff={change.diff} />}
      {change?.isCut && <Notice>The rest of this change is only on its branch.</Notice>}
    </>
  );
}
