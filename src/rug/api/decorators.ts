import { expressionText, type PathExpression } from "./operations.js";

export type RugKind =
  "editor" | "generator" | "reviewer" | "command-handler" | "event-handler" | "response-handler";

export interface DeclaredParameter {
  name: string;
  pattern?: string;
  required?: boolean;
  description?: string;
  displayName?: string;
  validInput?: string;
  displayable?: boolean;
  minLength?: number;
  maxLength?: number;
  /** In the old style, which has no field to hold it. */
  default?: string;
}

/** What the decorators said of a class. */
export interface Declaration {
  kind?: RugKind;
  name?: string;
  description?: string;
  expression?: string;
  tags?: string[];
  intent?: string[];
  secrets?: string[];
  parsesJson?: boolean;
  parameters?: Record<string, DeclaredParameter>;
  /** By field, where its value comes from. */
  mapped?: Record<string, string>;
}

const DECLARATION = Symbol("declaration");

/** It is kept on the prototype, so a subclass starts with what its parent declared. */
export const declarationOf = (instance: object): Declaration =>
  (instance as { [DECLARATION]?: Declaration })[DECLARATION] ?? {};

function declare(prototype: object, more: Declaration): void {
  const value = { ...declarationOf(prototype), ...more };
  Object.defineProperty(prototype, DECLARATION, { value, configurable: true });
}

type Class = { name: string; prototype: object };

const onClass = (more: Declaration) => (type: Class) => declare(type.prototype, more);

/** Takes a name and a description, or only the description. */
const rug =
  (kind: RugKind, more: Declaration = {}) =>
  (...texts: string[]) =>
  (type: Class) =>
    declare(type.prototype, { kind, name: texts.at(-2) ?? type.name, description: texts.at(-1), ...more });

export const decorators: object = {
  Editor: rug("editor"),
  Generator: rug("generator"),
  Reviewer: rug("reviewer"),
  CommandHandler: rug("command-handler"),
  ResponseHandler: rug("response-handler"),
  EventHandler: (...args: (string | PathExpression)[]) =>
    rug("event-handler", { expression: expressionText(args.at(-1) ?? "") })(
      ...(args.slice(0, -1) as string[]),
    ),
  Tags: (...tags: string[]) => onClass({ tags }),
  Intent: (...intent: string[]) => onClass({ intent }),
  Secrets: (...secrets: string[]) => onClass({ secrets }),
  Parameter: (details: Omit<DeclaredParameter, "name">) => (prototype: object, name: string) =>
    declare(prototype, {
      parameters: { ...declarationOf(prototype).parameters, [name]: { ...details, name } },
    }),
  MappedParameter: (uri: string) => (prototype: object, name: string) =>
    declare(prototype, { mapped: { ...declarationOf(prototype).mapped, [name]: uri } }),
  ParseJson: (prototype: object) => declare(prototype, { parsesJson: true }),
};
