import { expect, test } from "@jest/globals";
import { tryToUpgradeSpringBootVersion } from "../../src/packs/jvm/index.js";
import { startTestMachine } from "../../src/testing/index.js";
import { bootParent, gitIn, json, pom } from "./kit.js";

test("the organisation's machine plans each kind of project, and its commands change one", async () => {
  const options = { repo: "acme/cart", channels: ["cart"], runGoals: false };
  await using sdm = await startTestMachine("examples/organisation/atomist.config.ts", options);
  const planned = async (files, branch) => Object.keys((await sdm.push(files, { branch })).states).sort();
  const library = ["code-inspection", "maven-build"];

  const service = {
    "pom.xml": pom(bootParent("3.0.0")),
    "src/main/java/a/A.java": "@SpringBootApplication class A {}",
  };
  expect(await planned(service)).toEqual(library);
  const offer = (await sdm.messages()).find(({ text }) => text.includes("no Kubernetes spec"));
  expect((await offer.press("Add one")).code).toBe(0);
  const spec = gitIn(sdm, "show", "add-k8s-spec:k8s/deployment.yaml");
  expect(spec).toContain("cart:COMMIT");

  expect(await planned({ "k8s/deployment.yaml": spec })).toEqual(
    [...library, "deploy-staging", "verify-staging", "deploy-production"].sort(),
  );
  expect(await planned({ "README.md": "Carts" })).toEqual(["immaterial"]);
  expect(await planned({ "src/main/resources/a.sql": "" }, "feature")).toEqual(library);
  expect(await planned({ "pom.xml": null, "package.json": json({}) }, "port")).toEqual([
    "autofix",
    "node-build",
    "node-test",
  ]);

  const upgrade = { desiredBootVersion: "3.4.1", "dry-run": true };
  const { data } = await sdm.command("upgrade-spring-boot", upgrade, { channel: "cart" });
  expect(data.results[0].diff).toContain(`+  ${bootParent("3.4.1")}`);
  expect(tryToUpgradeSpringBootVersion.buildAware).toBe(true);
});
