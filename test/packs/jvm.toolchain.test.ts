import { afterAll, expect, test } from "@jest/globals";
import { configure } from "../../src/index.js";
import { jvmPack } from "../../src/packs/jvm/index.js";
import { startTestMachine } from "../../src/testing/index.js";
import { loopbackServer } from "../helpers/loopback-server.js";
import { artifact, folderOf, pom } from "./kit.js";

const { PATH } = process.env;
afterAll(() => Object.assign(process.env, { PATH }));

test("the organisation's machine takes a service through Checkstyle and Maven to production", async () => {
  await using staging = await loopbackServer((_request, _body, response) => response.end("UP"));
  process.env.STAGING_URL = staging.url;
  process.env.PATH = `${folderOf({ kubectl: '#!/bin/sh\necho "kubectl $*"; cat' })}:${PATH}`;
  await using sdm = await startTestMachine("examples/organisation/atomist.config.ts");

  const run = await sdm.push({
    // Packaged as a POM, Maven needs no plugin, and so no registry.
    "pom.xml": pom(`${artifact("", "com.acme:cart:1")}<packaging>pom</packaging>
      <dependencyManagement><dependencies>${artifact("dependency", "org.springframework.boot:spring-boot:3.0.0")}</dependencies></dependencyManagement>`),
    ".mvn/maven.config": "--offline",
    "checkstyle.xml": `<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN" "configuration_1_3.dtd">
      <module name="Checker"><module name="TreeWalker"><module name="AvoidStarImport"/></module></module>`,
    "src/main/java/a/A.java": "package a;\nimport java.util.*;\n@SpringBootApplication class A {}",
    "k8s/deployment.yaml": "image: cart:COMMIT",
  });
  expect(await run.logOf("maven-build")).toMatch(/\$ mvn --batch-mode[^]*BUILD SUCCESS/);
  expect(await run.logOf("code-inspection")).toMatch(
    /^src\/main\/java\/a\/A\.java:2: error: Using the '\.\*' form/m,
  );
  expect(run.stateOf("deploy-production")).toBe("waiting_for_pre_approval");
  await run.approve("deploy-production");
  expect(await run.logOf("deploy-production")).toContain(
    `kubectl apply -n production -f -\nimage: cart:${run.sha}`,
  );

  const broken = await sdm.push({
    "src/main/java/a/B.java": "class {",
    ".mvn/maven.config": "--offline no-such-phase",
  });
  expect(broken.states).toMatchObject({
    "code-inspection": "failure",
    "maven-build": "failure",
    "deploy-staging": "skipped",
  });
  expect(await broken.logOf("code-inspection")).toContain("B.java");
});

test("a wrapper from Windows runs, and finds what an earlier commit downloaded", async () => {
  await using sdm = await startTestMachine(configure((sdm) => sdm.addExtensionPacks(jvmPack())));
  const mvnw =
    '#!/bin/sh\r\nrepo="${2#*=}"\r\nmkdir -p "$repo"\r\necho once >>"$repo/jar"\r\ncat "$repo/jar"\r\n';
  await sdm.push({
    "pom.xml": pom(""),
    mvnw: Buffer.from(mvnw),
    ".mvn/wrapper/maven-wrapper.properties": "",
  });
  expect(await (await sdm.push({ "pom.xml": pom("<name/>") })).logOf("maven-build")).toContain(
    "once\nonce\n",
  );
});
