import { member } from "../model/members.js";
import { evaluate, type Walk } from "./evaluate.js";
import type { Step } from "./parse.js";

/** What an event handler is given. */
export interface Match {
  root: object;
  matches: object[];
}

/** Gives every object of a GraphQL result the two methods that Rug's nodes have. */
export function asNodes(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(asNodes);
  if (typeof value !== "object" || value === null) return value;
  const { __typename: type } = value as { __typename?: string };
  const fields = Object.entries(value).map(([key, field]) => [key, asNodes(field)] as const);
  return Object.assign(
    Object.create({ nodeName: () => type, nodeTags: () => [type] }) as object,
    Object.fromEntries(fields),
  );
}

const isOfType = (node: object, type: string | undefined): boolean =>
  !type || ("nodeTags" in node && (member(node, "nodeTags") as string[]).includes(type));

const walk: Walk = (node, { edge, name, type }) => {
  const key = edge ?? name;
  const values = key === undefined ? Object.values(node) : [key in node ? member(node, key) : []];
  return values
    .flat()
    .filter((each): each is object => Object(each) === each && isOfType(each as object, type));
};

/** Undefined if the event is not one that the expression asks for. */
export function matchEvent(root: object, steps: Step[]): Match | undefined {
  const matches = evaluate({ root }, steps, walk);
  return matches.length > 0 ? { root, matches } : undefined;
}
