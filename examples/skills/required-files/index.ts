import { command, integrationType, skill } from "open-sdm";

const tracker = integrationType({
  name: "compliance-tracker",
  displayName: "Compliance tracker",
  description: "Where the team keeps score of its repositories.",
  parameters: { url: { pattern: /^https?:\/\//, validInput: "an http or https address" } },
  secrets: { token: {} },
});

export const requiredFiles = skill({
  name: "required-files",
  displayName: "Required Files",
  description: "Fails a check when a repository lacks a file that it should have.",
  version: "1.0.0",
  parameters: {
    files: { description: "Paths from the repository's root.", defaultValue: ["README.md", "LICENSE"] },
  },
  integrations: { tracker: { type: tracker, description: "Is told of each result.", required: false } },
  goal: { safeToRepeat: true, timeoutSeconds: 120 },
  on: {
    push: ({ parameters, integrations: { tracker }, id, signal, withProject }) =>
      withProject(async ({ project }) => {
        const missing: string[] = [];
        for (const path of parameters.files) if (!(await project.hasFile(path))) missing.push(path);
        if (tracker) {
          const answer = await fetch(tracker.url, {
            method: "POST",
            headers: { authorization: `Bearer ${tracker.token}` },
            body: JSON.stringify({ repo: `${id.owner}/${id.repo}`, missing }),
            signal,
          });
          if (!answer.ok) throw new Error(`The tracker answered ${answer.status}.`);
        }
        return missing.length > 0 ? { code: 1, message: `Missing: ${missing.join(", ")}` } : undefined;
      }),
  },
  commands: (configurations) => [
    command({
      name: "required-files",
      intent: "required files",
      role: "viewer",
      async listener(invocation) {
        for (const { name, parameters } of await configurations(invocation))
          await invocation.addressChannels(`${name}: ${parameters.files.join(", ")}`);
      },
    }),
  ],
});
