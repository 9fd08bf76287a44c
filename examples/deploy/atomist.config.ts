// Deploys a small Node server to this host. Each branch gets a preview, and the default branch goes to
// staging and then, once approved, to production. A repository needs a server.js that listens on $PORT.
import {
  configure,
  doWithProject,
  goal,
  hasFile,
  not,
  ToDefaultBranch,
  verifyEndpoint,
  type GoalDetails,
  type GoalInvocation,
} from "open-sdm";
import { addressOf, startServer, stopServer } from "./servers.js";

const placeOf = ({ id, goalEvent }: GoalInvocation): string =>
  `${id.owner}/${id.repo}/${goalEvent.environment}`;

/** Two goals in a row: one starts the commit's server, and the other waits until it answers with that commit. */
function deployTo(name: string, { environment, ...details }: GoalDetails) {
  const deploy = goal(
    { uniqueName: `deploy-${name}`, environment, deploys: true, ...details },
    doWithProject(async (invocation) => {
      const url = await startServer(
        placeOf(invocation),
        invocation.project.baseDir,
        invocation.goalEvent.sha,
      );
      return { externalUrls: [{ label: name, url }] };
    }),
  );
  const verify = verifyEndpoint(
    `verify-${name}`,
    {
      url: (invocation) => addressOf(placeOf(invocation)),
      accept: async (response, { goalEvent }) => (await response.text()).includes(goalEvent.sha),
      minTimeout: 100,
    },
    { environment },
  );
  return [deploy, verify];
}

export const configuration = configure(async (sdm) => {
  sdm.addBranchDeletedListener(async ({ id, environments, undeployed }) => {
    for (const environment of environments) {
      await stopServer(`${id.owner}/${id.repo}/${environment}`);
      await undeployed(environment);
    }
  });

  return {
    preview: {
      test: [hasFile("server.js"), not(ToDefaultBranch)],
      goals: deployTo("preview", { environment: (push) => `preview/${push.branch}` }),
    },
    release: {
      test: [hasFile("server.js"), ToDefaultBranch],
      goals: [
        ...deployTo("staging", { environment: "staging" }),
        ...deployTo("production", { environment: "production", preApproval: true }),
      ],
    },
  };
});
