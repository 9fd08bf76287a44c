import { Entity } from "../graphql/entity.js";

export const goals = new Entity("goal", { order: ["ts", "desc"] });
export const goalSets = new Entity("goalSet", { order: ["ts", "desc"] });
