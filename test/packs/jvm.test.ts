import { describe, expect, test } from "@jest/globals";
import * as jvm from "../../src/packs/jvm/index.js";
import { artifact, bootParent, filesOf, fromWindows, pom, projectOf } from "./kit.js";

const bom = (version) =>
  `<dependencyManagement><dependencies>${artifact("dependency", `org.springframework.boot:spring-boot-dependencies:${version}`)}</dependencies></dependencyManagement>`;

test("comments, strings and fixtures fool no push test", async () => {
  const facts = async (files) => {
    const project = projectOf(files);
    const { tags } = await jvm.springBootTagger(project);
    return [await jvm.HasSpringBootApplicationClass.predicate(project), ...tags];
  };
  const fooling = {
    "pom.xml": pom(`<!-- ${bootParent("3.0.0")} --><name><![CDATA[${bootParent("3.0.0")}]]></name>`),
    "build.gradle": "// id 'org.springframework.boot'",
    "src/test/resources/pom.xml": pom(bootParent("3.0.0")),
    "src/main/java/A.java":
      '/* @SpringBootApplication */ class A { String s = "@SpringBootApplication"; class B {} }',
    "src/test/java/T.java": "@SpringBootApplication class T {}",
  };
  expect(await facts(fooling)).toEqual([false]);
  const modular = {
    "pom.xml": pom("<modules><module>app</module><module>.</module></modules>"),
    "app/pom.xml": pom(bom("3.0.0")),
    "app/src/main/kotlin/A.kt": "@SpringBootApplication(exclude = [B::class])\nopen class A",
  };
  expect(await facts(modular)).toEqual([true, "spring", "spring-boot", "maven", "kotlin"]);
  await expect(facts({ "pom.xml": "<project>" })).rejects.toThrow("Cannot read pom.xml");
});

describe("an upgrade to Spring Boot 3.4.1", () => {
  const upgraded = async (files) => {
    const project = projectOf(files);
    await jvm.upgradeSpringBoot(project, "3.4.1");
    return filesOf(project);
  };

  test.each([
    [
      "the parent",
      (v) => ({
        "pom.xml": fromWindows(
          pom(`<!-- 🌱 ${bootParent("2.7.0")} -->\n${bootParent(v)}\n<version>2.7.0</version>`),
        ),
      }),
    ],
    [
      "a BOM",
      (v) => ({
        "pom.xml": pom(artifact("parent", "com.acme:parent:2.7.0") + bom(`\n <!-- 2.7.0 --> ${v}\n`)),
      }),
    ],
    [
      "a property for a parent",
      (v) => ({ "pom.xml": pom(`<properties><spring-boot.version>${v}</spring-boot.version></properties>`) }),
    ],
    [
      "a property that a module uses",
      (v) => ({
        "pom.xml": pom(
          `<properties><a>\${b}</a><b>${v}</b><c>2.7.0</c></properties><modules><module>m</module></modules>`,
        ),
        "m/pom.xml": pom(bom("${a}")),
      }),
    ],
  ])("changes only %s", async (_, at) => {
    for (const old of ["2.7.0", "2.1.0.RELEASE", "3.4.1-RC2"])
      expect(await upgraded(at(old))).toEqual(at("3.4.1"));
    for (const later of ["3.10.0", "4.0.0-M1"]) expect(await upgraded(at(later))).toEqual(at(later));
  });

  test("says when the version is set elsewhere", async () => {
    await expect(upgraded({ "pom.xml": pom(bom("${boot}")) })).rejects.toThrow(
      "${boot}, which this repository",
    );
  });
});

describe("the generator", () => {
  const generated = async (files, parameters = {}) => {
    const project = projectOf(files, "gift-card");
    const { transform } = jvm.springBootGenerator({ seedOwner: "acme", seedRepo: "seed" });
    await transform(project, { parameters: { groupId: "org.shop", version: "0.1.0", ...parameters } });
    return filesOf(project);
  };

  test("renames packages, classes and modules, but no parent or library", async () => {
    const service = (group, name, version, root, main) => {
      const folder = root.replaceAll(".", "/");
      return {
        "pom.xml": pom(`<!-- ${artifact("", "com.acme:seed:9")} -->${artifact("parent", "com.acme:parent:9")}
          ${artifact("", `${group}:${name}:${version}`)}<modules><module>app</module></modules>
          <properties><start-class>${root}.${main}</start-class></properties>`),
        "app/pom.xml": pom(`${artifact("parent", `${group}:${name}:${version}`)}<artifactId>app</artifactId>
          <dependencies>${artifact("dependency", "com.acme:money:9")}</dependencies>`),
        [`app/src/main/java/${folder}/${main}.java`]: fromWindows(`package ${root};
          import com.acme.money.Euro; import com.acmecorp.X; import ${root}.web.Api;
          @SpringBootApplication class ${main} { Object o = ${main}.class; }\n`),
        [`app/src/main/java/${folder}/web/Api.java`]: `package ${root}.web;`,
        [`app/src/test/java/${folder}/${main}Tests.java`]: `package ${root}; class ${main}Tests {}`,
        "app/src/main/resources/application.properties": `logging.level.${root}=DEBUG`,
      };
    };
    const seed = service("com.acme", "seed", "9", "com.acme", "SeedApplication");
    expect(await generated(seed)).toEqual(
      service("org.shop", "gift-card", "0.1.0", "org.shop.giftcard", "GiftCardApplication"),
    );
    expect(await generated(seed, { rootPackage: "com.acme.web", serviceClassName: "Web" })).toEqual(
      service("org.shop", "gift-card", "0.1.0", "com.acme.web", "WebApplication"),
    );
  });

  test("renames Kotlin and Gradle, and leaves prose alone when the names are plain words", async () => {
    const service = (group, name, root, main) => ({
      "settings.gradle.kts": `rootProject.name = "${name}"`,
      "build.gradle.kts": `group = "${group}"\nmainClass = "${root}.${main}Kt"\nimplementation("hello:lib:1")`,
      [`src/main/kotlin/${root.replaceAll(".", "/")}/${main}.kt`]: `package ${root}
        import javafx.Application
        @SpringBootApplication class ${main}
        fun main() { runApplication<${main}>("Application says hello", "/hello") }`,
    });
    expect(await generated(service("hello", "seed", "hello", "Application"))).toEqual(
      service("org.shop", "gift-card", "org.shop.giftcard", "GiftCardApplication"),
    );
  });

  test("gives a POM that inherited its group and version its own, and needs an application", async () => {
    const files = { "pom.xml": pom(`${bootParent("3.0.0")}\n  <artifactId>seed</artifactId>`) };
    await expect(generated(files)).rejects.toThrow("@SpringBootApplication");
    const made = await generated({
      ...files,
      "src/main/java/a/b/A.java": "package a.b; @SpringBootApplication class A {}",
    });
    const own =
      "<artifactId>gift-card</artifactId>\n  <groupId>org.shop</groupId>\n  <version>0.1.0</version>";
    expect(made["pom.xml"]).toBe(pom(`${bootParent("3.0.0")}\n  ${own}`));
  });
});
