import { expect } from "@jest/globals";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { restoreFiles, saveFiles } from "../../src/machine/outputs/transfer.js";
import { tempDir } from "./temp-dir.js";
import { sha, type TestHub } from "./test-hub.js";
import { wireMachine } from "./wire-machine.js";

/** Gives a hub a secret, a build that passed with this log and output, and a deploy that waits to be started. */
export async function giveHistory(hub: TestHub, { log, output }: { log: Buffer; output: Buffer }) {
  const machine = await wireMachine(hub, { slots: 1 });
  await hub.graphql('mutation { setSecret(name: "TOKEN", value: "made-up-value") { name } }');
  await hub.push({ after: sha("a") });
  const set = await machine.plan([
    { uniqueName: "build" },
    { uniqueName: "deploy", name: "A NUL: \0", after: ["build"], preApprovalRequired: true },
  ]);
  const token = await machine.assigned("build");
  for (let at = 0; at < log.length; at += 500_000)
    await machine.log(token, at, log.subarray(at, at + 500_000));
  const dir = tempDir();
  writeFileSync(join(dir, "app"), output);
  await saveFiles(
    { hubUrl: hub.url, token, output: [{ classifier: "app", pattern: { directory: "." } }] },
    dir,
  );
  expect(await machine.finish(token)).toBeUndefined();
  await machine.leave();
  return set;
}

/** Starts the deploy, and gives the output that it gets. */
export async function outputForDeploy(hub: TestHub, deployId: string) {
  const machine = await wireMachine(hub, { slots: 1 });
  await hub.graphql(`mutation { approveGoal(id: "${deployId}") { id } }`);
  const dir = tempDir();
  const token = await machine.assigned("deploy");
  await restoreFiles({ hubUrl: hub.url, token, input: ["app"] }, dir);
  return readFileSync(join(dir, "app"));
}

export const logOf = async (hub: TestHub, goalId: string, query = "") =>
  Buffer.from(await (await hub.get(`/goals/${goalId}/log${query}`)).arrayBuffer());
