import type { Project } from "../../project/project.js";
import { AddTopicsDocument } from "../../protocol/generated/machine.js";
import { SdmError } from "../../support/errors.js";
import { backstageOf, type HandlerContext } from "../context/context.js";
import { describeValue } from "../describe-value.js";
import type { ProjectListener, ProjectListenerInvocation } from "./event-listeners.js";

export interface Tags {
  /** Has no effect: the topics go to the project's own repository. */
  repoId?: unknown;
  tags: readonly string[];
}

/** Says which topics suit a project. */
export type Tagger = (project: Project, context: HandlerContext) => Tags | Promise<Tags>;

/** A listener that adds a tagger's topics to those that the repository has, and tells its channels. */
export function tagRepo(tagger: Tagger): ProjectListener {
  if (typeof tagger !== "function") {
    throw new SdmError("config", `tagRepo takes a function, but got ${describeValue(tagger)}.`);
  }
  return async function tagRepo(invocation: ProjectListenerInvocation): Promise<void> {
    const { project, context, id, addressChannels } = invocation;
    const given = await tagger(project, context);
    if (!Array.isArray(given?.tags)) {
      throw new SdmError("usage", `A tagger must return { tags: [...] }, not ${describeValue(given)}.`);
    }
    const topics = [...new Set(given.tags.map(topicOf))].filter(Boolean);
    if (topics.length === 0) return;
    await context.graphClient.request(AddTopicsDocument, {
      repoId: backstageOf(invocation).repo?.id ?? "",
      topics,
    });
    await addressChannels(`Tagged ${id.owner}/${id.repo}: ${topics.join(", ")}`);
  };
}

/** Forges take lower-case letters, digits and hyphens. */
const topicOf = (tag: string): string =>
  tag
    .toLowerCase()
    .replaceAll(/[^a-z0-9]+/g, "-")
    .replaceAll(/^-|-$/g, "");
