import type { Draft } from "./draft.js";

const example = (title: string, phrase: string, terms: string[], text: string[]) => ({
  title,
  draft: { phrase, terms: terms.join("\n"), text: text.join("\n") },
});

/** The first is what the page opens with. */
export const examples: { title: string; draft: Draft }[] = [
  example(
    "Base images in a Dockerfile",
    "FROM ${image}:${tag}",
    ["image: /[\\w.\\/-]+/,", "tag: /[\\w.-]+/,"],
    [
      "FROM node:20-alpine AS build",
      "COPY . .",
      "RUN npm ci && npm run build",
      "",
      "FROM busybox AS probe",
      "",
      "FROM library/nginx:1.27",
      "COPY --from=build /app/dist /usr/share/nginx/html",
    ],
  ),
  example(
    "Links in Markdown",
    "[${text}](${url})",
    ["text: /[^\\]]+/,"],
    [
      "# Runbook",
      "",
      "Check [the dashboard](https://example.com/board) first,",
      "then [page the owner](https://example.com/on-call).",
      "The [old wiki] is gone.",
    ],
  ),
  example(
    "Maven dependencies",
    "<groupId>${group}</groupId> <artifactId>${artifact}</artifactId> <version>${version}</version>",
    ["group: /[\\w.-]+/,", "artifact: /[\\w.-]+/,"],
    [
      "<dependency>",
      "  <groupId>com.example</groupId>",
      "  <artifactId>billing-client</artifactId>",
      "  <version>4.2.0</version>",
      "</dependency>",
      "<dependency>",
      "  <groupId>com.example</groupId>",
      "  <artifactId>test-kit</artifactId>",
      "  <scope>test</scope>",
      "</dependency>",
    ],
  ),
  example(
    "Lists of ports",
    "ports: [${ports}]",
    [
      "ports: new RepSep({",
      "  number: Integer,",
      '  protocol: optional(firstOf("/tcp", "/udp")),',
      '}, ","),',
    ],
    ["web:", "  ports: [80, 443/tcp]", "dns:", "  ports: [53/udp]", "shell:", "  ports: [22, ssh]"],
  ),
  example(
    "Java methods, with no phrase",
    "",
    [
      'access: firstOf("public", "private"),',
      "returns: /[\\w<>]+/,",
      "name: /\\w+/,",
      "parameters: parenthesizedExpression(),",
      "body: JavaBlock,",
    ],
    [
      "class Cart {",
      "  private int count;",
      "",
      "  public void add(Item item) {",
      '    if (item == null) { log("no item }"); }',
      "    count++;",
      "  }",
      "",
      "  public int size() { return count; }",
      "}",
    ],
  ),
];
