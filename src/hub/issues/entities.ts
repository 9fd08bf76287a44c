import { Entity } from "../graphql/entity.js";

export const issues = new Entity("issue", { order: ["updatedAt", "desc"] });
export const pullRequests = new Entity("pullRequest", { order: ["updatedAt", "desc"] });
