import { expect, test } from "@jest/globals";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { testGitea } from "../helpers/gitea.js";
import { configFile, SECRET, startSdm } from "../helpers/sdm-process.js";

const gitea = testGitea();

const config = `
  import { addressEvent, configure, tagRepo } from "open-sdm";

  async function requestDescription(inv) {
    if (inv.issue.body.length >= 10) return;
    const text = \`Please describe issue \${inv.issue.number}: \${inv.id.url}/issues/\${inv.issue.number}\`;
    await inv.context.messageClient.addressUsers(text, inv.issue.openedBy.person.chatId.screenName);
  }
  const publishNewRepo = ({ id, context }) => context.messageClient.addressChannels(\`New: \${id.repo}\`, "general");
  const tagger = async (project) => ({ tags: (await project.hasFile("pom.xml")) ? ["Spring Boot", "maven"] : [] });
  const brittle = () => { throw new Error("No quota"); };

  export const configuration = configure((sdm) => sdm
    .addNewIssueListeners(brittle, requestDescription)
    .addRepoCreationListeners(({ repo, context }) => context.messageClient.addressChannels(\`Made \${repo.name}\`, "audit"))
    .addNewRepoWithCodeActions(tagRepo(tagger), publishNewRepo)
    .addChannelLinkListener(async ({ project, addressNewlyLinkedChannel }) =>
      addressNewlyLinkedChannel(\`Maven: \${await project.hasFile("pom.xml")}\`))
    .addIngester("type Shipped @rootType { tag: String! }")
    .addReleaseListener(({ release, context }) =>
      release.action === "published" && context.messageClient.send({ tag: release.tagName }, addressEvent("Shipped"))),
    { name: "sdm" });
`;

test("a thin issue gets its author a direct message, and a first push gets topics and an announcement", async () => {
  const hub = await startSdm(["start", "--config", configFile(config)], { env: gitea.env });
  const org = await gitea.createOrg();
  await gitea.call("POST", `/orgs/${org}/hooks`, {
    type: "gitea",
    active: true,
    events: ["push", "repository", "issues", "release", "status", "workflow_run"],
    config: { url: `${hub.url}/webhooks/gitea`, secret: SECRET, content_type: "json" },
  });
  const [remote, clone, api] = [await gitea.createRepo(org), gitRepo(), `/repos/${org}/shop`];
  const says = (place, ...texts) =>
    eventually(async () => {
      const { ChatMessage } = await hub.graphql(`{ ChatMessage(place: "${place}") { text } }`);
      expect(ChatMessage.map(({ text }) => text)).toEqual(texts);
    });

  await gitea.call("PUT", `${api}/topics/kept`);
  const workflow = "name: CI\non: push\njobs: { unit: { runs-on: none, steps: [{ run: 'true' }] } }";
  const sha = clone.commit({ "pom.xml": "<project/>", ".gitea/workflows/ci.yml": workflow });
  clone.git("push", "-q", gitea.pushUrl(remote), "main");
  await says("#audit", "Made shop");
  await says("#general", "New: shop");
  await eventually(async () =>
    expect((await gitea.call("GET", `${api}/topics`)).topics.sort()).toEqual([
      "kept",
      "maven",
      "spring-boot",
    ]),
  );

  await gitea.call("POST", `${api}/issues`, { title: "Full", body: "It fails on every second Tuesday." });
  await gitea.call("POST", `${api}/issues`, { title: "Thin" });
  await says(`@${gitea.user}`, `Please describe issue 2: ${gitea.url}/${org}/shop/issues/2`);
  await eventually(async () =>
    expect((await hub.cli("status")).stdout).toMatch(
      /NewIssue listener brittle of sdm failed 2 times.*No quota/,
    ),
  );

  await hub.graphql(`mutation { linkChannel(channel: "team", repo: "${org}/shop") { id } }`);
  await says("#team", "Maven: true");

  await gitea.call("POST", `${api}/statuses/${sha}`, { context: "scan", state: "success" });
  await gitea.call("POST", `${api}/releases`, { tag_name: "v1", target_commitish: "main" });
  const query = `{ Shipped { tag } Release { tag { name } } Commit(sha: "${sha}") {
    statuses(context: "scan") { state } builds(first: 1) { name provider status }
  } }`;
  await eventually(async () =>
    expect(await hub.graphql(query)).toEqual({
      Shipped: [{ tag: "v1" }],
      Release: [{ tag: { name: "v1" } }],
      Commit: [
        {
          statuses: [{ state: "success" }],
          builds: [{ name: "CI", provider: "gitea-actions", status: "queued" }],
        },
      ],
    }),
  );
  expect((await hub.cli("event-type", "list")).stdout).toContain("type Shipped @rootType");
  await gitea.call("POST", `/orgs/${org}/repos`, { name: "seeded", auto_init: true, readme: "Default" });
  await says("#general", "New: seeded", "New: shop");
}, 120_000);
