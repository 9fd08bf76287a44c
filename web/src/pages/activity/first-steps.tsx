import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { FirstStepsDocument } from "../../generated/graphql.js";
import { slugOf } from "../../goals/trigger.js";
import { Link } from "../../router.js";
import { Icon } from "../../ui/icon.js";
import { Page } from "../../ui/page.js";
import { Loaded } from "../../ui/placeholders.js";
import { Command } from "../../ui/text.js";
import "./first-steps.css";

export function FirstSteps(): ReactNode {
  const query = useQuery(FirstStepsDocument, {}, [LiveTopic.activity]);
  return (
    <div className="first-steps">
      <Page
        title="Activity"
        heading="Welcome to open-sdm"
        facts="This hub has seen no push yet. Three steps get you one."
      >
        <Loaded query={query}>
          {({ Registration, Repo: [repo] }) => {
            const machine = Registration.find(({ replicas }) => replicas > 0);
            return (
              <ol className="card list">
                <Step
                  title="Start a machine"
                  done={machine && `${machine.name} ${machine.version} is connected.`}
                >
                  <p>A machine holds your rules, and runs the goals that they set. In a new folder:</p>
                  <Command text={`sdm init && sdm start --hub ${location.origin}`} />
                </Step>
                <Step title="Add a repository" done={repo && `The hub knows ${slugOf(repo)}.`}>
                  <p>Watch any git repository, by its folder or its URL:</p>
                  <Command text="sdm watch PATH/TO/YOUR/REPO" />
                  <p>
                    Or <Link to="/settings/forges">connect GitHub or Gitea</Link>, which adds all of an
                    organisation’s.
                  </p>
                </Step>
                <Step title="Push a commit">
                  <p>Its goals appear here as they run. In a watched folder, a commit is enough.</p>
                  <Command text={'git commit --allow-empty -m "Try open-sdm"'} />
                </Step>
              </ol>
            );
          }}
        </Loaded>
      </Page>
    </div>
  );
}

function Step({ title, done, children }: { title: string; done?: string; children: ReactNode }): ReactNode {
  return (
    <li>
      {done ? (
        <Icon name="success" tone="success" label="Done" />
      ) : (
        <Icon name="planned" tone="neutral" label="To do" />
      )}
      <div className="stack grow">
        <h2>{title}</h2>
        {done ? <p>{done}</p> : children}
      </div>
    </li>
  );
}
