import { expect } from "@jest/globals";
import { eventually } from "../../helpers/eventually.js";
import { gitRepo } from "../../helpers/git-repo.js";
import { configFile, startSdm } from "../../helpers/sdm-process.js";

const config = `
  import { configure, container } from "open-sdm";
  const containers = [{ name: "main", image: "busybox:1", args: ["sh", "-c", "echo working; sleep 600"] }];
  export const configuration = configure(() => ({ all: { goals: container("long", { containers }) } }));`;

/** Starts `sdm start`, and returns once its goal's container runs. */
async function busyMachine(env) {
  const repo = gitRepo({ a: "1" });
  const sdm = await startSdm(["start", "--config", configFile(config)], { env });
  await sdm.cli("watch", repo.dir);
  const sha = repo.commit();
  await eventually(async () =>
    expect((await sdm.cli("logs", `acme/shop@${sha}`, "long")).stdout).toContain("working"),
  );
  return sdm;
}

/** Of two machines with a running container each, one is killed and started again. */
export async function expectCrashToBeCleared(env, leftovers: () => string[] | Promise<string[]>) {
  const living = await busyMachine(env);
  const ofLiving = await leftovers();
  const doomed = await busyMachine(env);
  await doomed.stop("SIGKILL");
  expect((await leftovers()).length).toBe(ofLiving.length * 2);

  const again = await doomed.restart();
  await eventually(() =>
    expect(again.output.stdout + again.output.stderr).toContain("Removed the containers"),
  );
  await eventually(async () => expect(await leftovers()).toEqual(ofLiving));
  await Promise.all([again.stop("SIGKILL"), living.stop("SIGKILL")]);
}
