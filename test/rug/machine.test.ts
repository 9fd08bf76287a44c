import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { existsSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { configure, onAnyPush, script } from "../../src/index.js";
import { addRugs } from "../../src/rug/index.js";
import { startTestMachine } from "../../src/testing/index.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { configFile, KEY, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { editor, folderOf, IMPORTS, manifest } from "./archives.js";

const archive = folderOf({
  ...manifest("tidy", "1", { extensions: { "acme:math": "1" } }, { dependencies: { math: "1" } }),
  "README.md": "# seed\n",
  ".atomist/node_modules/math/package.json":
    '{ "version": "1.0.0", "atomist": { "extension": "acme:math" } }',
  ".atomist/node_modules/math/index.js": `exports.functions = {
      halve({ n }) { if (n % 2) throw new Error("odd"); return JSON.stringify({ half: n / 2 }); },
      measure: (_, secrets) => secrets["secret://team?path=KEY"].length };`,
  ...editor(
    "Stamp",
    'project.findFile("a.txt").append(this.text);',
    "@Parameter({ pattern: Pattern.project_name }) text: string;",
  ),
  ".atomist/generators/Seed.ts": `${IMPORTS}@Generator("Seed", "") class Seed {
      populate(project) { project.replace("seed", project.name); } } export const rug = new Seed();`,
  ".atomist/reviewers/Look.ts": `${IMPORTS}@Reviewer("Look", "") class Look {
      review(project) { return new ReviewResult("", [new ReviewComment("Saw " + project.name, Severity.Major)]); } }
      export const rug = new Look();`,
  ".atomist/handlers/All.ts": `${IMPORTS}
      @CommandHandler("Halve", "") @Intent("halve") class Halve {
        @Parameter({ pattern: Pattern.port }) n: string;
        handle() {
          return CommandPlan.ofMessage(new ResponseMessage("Halving <" + this.n + ">")).add({
            instruction: { kind: "execute", name: "halve", parameters: this },
            onSuccess: { kind: "respond", name: "Tell" },
            onError: new ResponseMessage("It is odd"),
          });
        }
      }
      @ResponseHandler("Tell", "") class Tell {
        handle(@ParseJson response) { return CommandPlan.ofMessage(new ResponseMessage("Half is " + response.body.half)); }
      }
      @CommandHandler("Where", "") @Intent("where am i") @Secrets("secret://team?path=KEY") class Where {
        @MappedParameter(MappedParameters.GITHUB_REPOSITORY) repo: string;
        handle() {
          return new CommandPlan().add({
            instruction: { kind: "execute", name: "measure" },
            onSuccess: { kind: "respond", name: "Measured", parameters: { repo: this.repo } },
          });
        }
      }
      @ResponseHandler("Measured", "") class Measured {
        @Parameter({ pattern: Pattern.any }) repo: string;
        handle({ body }) { return CommandPlan.ofMessage(new ResponseMessage(this.repo + " " + body)); }
      }
      @CommandHandler("StampShop", "") class StampShop {
        handle() {
          return new CommandPlan().add({ instruction: { kind: "edit", name: "Stamp", project: "acme/shop", parameters: { text: "planned" } } });
        }
      }
      @EventHandler("OnMain", "", "/Push()[@branch='main']/repo::Repo()") class OnMain {
        handle({ root, matches }) {
          return EventPlan.ofMessage(new DirectedMessage(root.nodeName() + " to " + matches[0].name, new ChannelAddress("#dev")));
        }
      }
      @EventHandler("OnHorse", "", "/Horse()") class OnHorse { handle() {} }
      export const rugs = [new Halve(), new Tell(), new Where(), new Measured(), new StampShop(), new OnMain(), new OnHorse()];`,
});

// The repository has Rugs of its own, one with the name of ours. Loading either leaves a mark.
const mark = join(tempDir(), "loaded");
const leaveMark = `require("fs").writeFileSync(${JSON.stringify(mark)}, "");`;

const warnings = [];
let sdm;
beforeAll(async () => {
  const console = { warn: (text) => warnings.push(text) };
  const configuration = configure(async (machine) => {
    machine.withPushRules(onAnyPush().setGoals(script("build", "true")));
    await addRugs(machine, archive, { console });
  });
  sdm = await startTestMachine(configuration, {
    repo: "acme/shop",
    channels: ["shop"],
    secrets: { KEY: "seven77" },
  });
  await sdm.push({
    ...manifest("shop"),
    ".atomist/editors/Stamp.ts": leaveMark,
    ".atomist/handlers/OnPush.ts": leaveMark,
    "a.txt": "stamp: ",
  });
});
afterAll(() => sdm.stop());

async function say(text) {
  const { code, message, messages } = await sdm.say(text, { channel: "shop" });
  return code === 0 ? messages.map(({ text }) => text) : message;
}

const git = (dir, ...args) => execFileSync("git", ["-C", dir, ...args], { encoding: "utf8" }).trim();
const stamps = () =>
  git(sdm.repoDir, "for-each-ref", "--format=%(refname)", "refs/heads")
    .split("\n")
    .map((ref) => git(sdm.repoDir, "show", `${ref}:a.txt`));

test("an event handler hears of a push", () =>
  eventually(async () =>
    expect(await sdm.messages()).toContainEqual(
      expect.objectContaining({ to: "#dev", text: "Push to shop" }),
    ),
  ));

test("a command handler answers to its intent, and its plan is carried out", async () => {
  expect(await say("halve n=8")).toEqual(["Halving <8>", "Half is 4"]);
  expect(await say("halve n=7")).toEqual(["Halving <7>", "It is odd"]);
  expect(await sdm.command("StampShop")).toMatchObject({ code: 0 });
  expect(stamps()).toContain("stamp: planned");
});

test("a handler gets the channel's repository, and its extension the secret", async () => {
  expect(await say("where am i")).toEqual(["shop 7"]);
});

test("editors and reviewers work from chat on the hub's repositories, whose own Rugs are never loaded", async () => {
  await say("edit with Stamp text=asked");
  expect(stamps()).toContain("stamp: asked");
  expect(await say("review with Look")).toEqual([expect.stringContaining("Saw shop")]);
  expect(existsSync(mark)).toBe(false);
});

test("a handler that cannot be added is reported", () => {
  expect(warnings.join()).toContain("OnHorse was not added. The event Horse() is not supported");
});

test("a generator makes a repository on the forge, from an archive beside the config", async () => {
  const billing = tempDir();
  git(billing, "init", "--quiet", "--bare");
  const github = await fakeGitHub({ repos: { "acme/billing": billing } });
  github.addOwner("acme");
  const config = configFile(`import { configure } from "open-sdm";
    import { addRugs } from "open-sdm/rug";
    export const configuration = configure(async (sdm) => void (await addRugs(sdm, "tidy")));`);
  symlinkSync(archive, join(dirname(config), "tidy"));
  const served = await startSdm(["start", "--config", config], { env: github.env });
  const response = await fetch(`${served.url}/commands/Seed`, {
    method: "POST",
    headers: { authorization: `Bearer ${KEY}`, "content-type": "application/json" },
    body: JSON.stringify({ parameters: { "target.owner": "acme", "target.repo": "billing" } }),
  });
  expect(await response.json()).toMatchObject({ code: 0 });
  expect([git(billing, "ls-tree", "--name-only", "main"), git(billing, "show", "main:README.md")]).toEqual([
    "README.md",
    "# billing",
  ]);
});
