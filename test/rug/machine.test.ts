import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { KEY, sdm, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { editor, folderOf, IMPORTS, manifest } from "./archives.js";

const home = folderOf({
  "atomist.config.ts": `import { configure, onAnyPush, script } from "open-sdm";
    import { addRugs } from "open-sdm/rug";
    export const configuration = configure(async (sdm) => {
      sdm.withPushRules(onAnyPush().setGoals(script("build", "true")));
      await addRugs(sdm, "tidy");
    });`,
});
folderOf(
  {
    ...manifest("tidy", "1", { extensions: { "acme:math": "1" } }, { dependencies: { math: "1" } }),
    "README.md": "# seed\n",
    ".atomist/node_modules/math/package.json":
      '{ "version": "1.0.0", "atomist": { "extension": "acme:math" } }',
    ".atomist/node_modules/math/index.js": `exports.functions = {
      halve({ n }) { if (n % 2) throw new Error("odd"); return JSON.stringify({ half: n / 2 }); } };`,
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
      export const rugs = [new Halve(), new Tell(), new StampShop(), new OnMain(), new OnHorse()];`,
  },
  join(home, "tidy"),
);
const config = join(home, "atomist.config.ts");

// The repository has Rugs of its own, one with the name of ours. Loading either leaves a mark.
const mark = join(tempDir(), "loaded");
const leaveMark = `require("fs").writeFileSync(${JSON.stringify(mark)}, "");`;
const shop = gitRepo({
  ...manifest("shop"),
  ".atomist/editors/Stamp.ts": leaveMark,
  ".atomist/handlers/OnPush.ts": leaveMark,
  "a.txt": "stamp: ",
});

let running;
beforeAll(async () => {
  running = await startSdm(["start", "--config", config]);
  await running.graphql("mutation ($url: String!) { watchRepo(url: $url) { id } }", { url: shop.dir });
});
afterAll(() => running.stop());

async function run(name, parameters = {}) {
  const response = await fetch(`${running.url}/commands/${name}`, {
    method: "POST",
    headers: { authorization: `Bearer ${KEY}`, "content-type": "application/json" },
    body: JSON.stringify({ parameters }),
  });
  const { code, messages } = await response.json();
  return { code, texts: messages?.map((message) => message.text ?? message) };
}

const stamps = () =>
  shop
    .git("for-each-ref", "--format=%(refname)", "refs/heads")
    .split("\n")
    .map((ref) => shop.git("show", `${ref}:a.txt`));

test("a command handler's plan is carried out", async () => {
  expect(await run("Halve", { n: "8" })).toEqual({ code: 0, texts: ["Halving <8>", "Half is 4"] });
  expect(await run("Halve", { n: "7" })).toEqual({ code: 0, texts: ["Halving <7>", "It is odd"] });
  expect(await run("StampShop")).toMatchObject({ code: 0 });
  expect(stamps()).toContain("stamp: planned");
});

test("editors and reviewers work on the hub's repositories, whose own Rugs are never loaded", async () => {
  expect(await run("Stamp", { text: "asked", "targets.repo": "acme/shop" })).toMatchObject({ code: 0 });
  expect(stamps()).toContain("stamp: asked");
  expect((await run("Look", { "targets.repo": "acme/shop" })).texts).toEqual([
    expect.stringContaining("Saw shop"),
  ]);

  const sha = shop.commit({ "b.txt": "" });
  await eventually(async () =>
    expect(
      await running.graphql(`{ SdmGoal(sha: ["${sha}"]) { state } ChatMessage(place: "#dev") { text } }`),
    ).toEqual({
      SdmGoal: [{ state: "success" }],
      ChatMessage: [{ text: "Push to shop" }],
    }),
  );
  expect(existsSync(mark)).toBe(false);
});

test("a handler that cannot be added is reported", () => {
  expect(running.output.stderr).toContain("OnHorse was not added. The event Horse() is not supported");
});

test("a generator makes a repository", async () => {
  const dir = join(tempDir(), "billing");
  expect(await sdm(["generate", "Seed", "--dir", dir, "--config", config])).toMatchObject({ code: 0 });
  expect([readFileSync(join(dir, "README.md"), "utf8"), existsSync(join(dir, ".atomist"))]).toEqual([
    "# billing\n",
    false,
  ]);
});
