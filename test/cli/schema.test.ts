import { expect, test } from "@jest/globals";
import { buildSchema } from "graphql";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { sdm, spawnProgram } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { KEY, testHub } from "../helpers/test-hub.js";
import { register } from "../helpers/wire-machine.js";

const subscription = `subscription OnBuildComplete {
  Build { buildId status commit { sha repo @required { name channels { name } } statuses { context state } } }
}`;

const config = `import { command, configure, invokeCommand, type CommandHandlerRegistration } from "open-sdm";
import { EventHandler, Parameter, type EventFired, type HandleEvent } from "open-sdm";
import { OnBuildCompleteDocument, type OnBuildCompleteSubscription } from "./subscriptions/types.js";

type Same<A, B> = [A, B] extends [B, A] ? (0 extends 1 & A ? never : true) : never;
const is = <Expected>() => <Found>(_value: Found, _same: Same<Found, Expected>) => {};

const annotated: CommandHandlerRegistration<{ who: string }> = {
  name: "annotated",
  parameters: { who: {} },
  listener: (ci) => is<string>()(ci.parameters.who, true),
};
const apart = command({ name: "apart", parameters: { n: { type: "number" } }, listener() {} });

@EventHandler("Sets a status", OnBuildCompleteDocument)
class SetStatus implements HandleEvent<OnBuildCompleteSubscription> {
  @Parameter() unused = 1;
  async handle(_event: EventFired<OnBuildCompleteSubscription>) {}
}

export const configuration = configure((sdm) => sdm
  .addCommand(annotated)
  .addCommand(apart)
  .addEvent(SetStatus)
  .addEvent({
    name: "builds",
    subscription: OnBuildCompleteDocument,
    listener: ({ data }) => is<OnBuildCompleteSubscription>()(data, true),
  })
  .addCommand({
    name: "typed",
    parameters: {
      text: {},
      maybe: { required: false },
      flag: { defaultValue: false, required: false },
      some: { type: { kind: "multiple", options: [{ value: "a" }, { value: "b" }] } },
      setting: { path: "sdm.x" },
    },
    async listener(ci) {
      is<{ text: string; maybe: string | undefined; flag: boolean; some: ("a" | "b")[]; setting: unknown }>()(ci.parameters, true);
      is<{ n: number }>()(await ci.promptFor({ n: { type: "number" } }), true);
      // @ts-expect-error
      await invokeCommand(apart, { n: "1" }, ci);
      // @ts-expect-error
      ci.parameters.txet;
    },
  }),
  { commands: [annotated, apart], events: [SetStatus] },
);`;

test("the manual's codegen settings type a subscription, and parameters are typed by their definitions", async () => {
  const cwd = tempDir();
  for (const folder of ["node_modules", "subscriptions"]) mkdirSync(join(cwd, folder));
  symlinkSync(resolve("."), join(cwd, "node_modules/open-sdm"));
  for (const name of ["graphql", "@graphql-codegen", "@graphql-typed-document-node", "@types"]) {
    symlinkSync(resolve("node_modules", name), join(cwd, "node_modules", name));
  }
  const files = {
    "package.json": '{ "type": "module" }',
    "schema.graphql": (await sdm(["schema"])).stdout,
    "codegen.yml": /```yaml\n([^]*?)```/.exec(readFileSync("docs/commands.md", "utf8"))[1],
    "subscriptions/builds.graphql": subscription,
    "config.ts": config,
  };
  for (const [path, content] of Object.entries(files)) writeFileSync(join(cwd, path), content);
  const run = (program, ...args) =>
    spawnProgram(process.execPath, [resolve(program), ...args], { cwd }).exited;

  expect(await run("node_modules/.bin/graphql-codegen", "--config", "codegen.yml")).toMatchObject({
    code: 0,
  });
  const flags = "--strict --noEmit --skipLibCheck --experimentalDecorators --module nodenext --types node";
  expect(await run("node_modules/typescript/bin/tsc", ...flags.split(" "), "config.ts")).toMatchObject({
    code: 0,
    stdout: "",
  });
});

test("a hub takes that subscription, and its schema has the custom types", async () => {
  const hub = await testHub();
  const ingesters = ["type Rollout @rootType { env: String }"];
  expect((await register(hub, { subscriptions: [subscription], extra: { ingesters } })).status).toBe(200);
  const { stdout } = await sdm(["schema", "--hub", hub.url], { env: { SDM_API_KEY: KEY } });
  expect(Object.keys(buildSchema(stdout).getSubscriptionType().getFields())).toContain("Rollout");
});
