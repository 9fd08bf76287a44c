import { STORED_SECRET_PREFIX } from "../../protocol/chat/commands.js";
import type { ConfigurationValue } from "../config/configuration-value.js";

export interface ParameterChoices {
  /** Default `single`. */
  kind?: "single" | "multiple";
  options: readonly { value: string; description?: string }[];
}

/** A value that the caller gives. */
export interface ParameterDefinition {
  description?: string;
  displayName?: string;
  /** Default true, unless it has a `defaultValue`. */
  required?: boolean;
  defaultValue?: string | number | boolean | readonly string[];
  /** By default that of `defaultValue`, or else `string`. A `number` is whole, and `freeChoices` is a list. */
  type?: "string" | "number" | "boolean" | "freeChoices" | ParameterChoices;
  pattern?: RegExp;
  /** Completes "It must be ...", when `pattern` refuses a value. */
  validInput?: string;
  minLength?: number;
  maxLength?: number;
  /** False leaves it out of forms. */
  displayable?: boolean;
  order?: number;
  control?: "input" | "textarea";
}

export const DeclarationType = { Mapped: "mapped", Secret: "secret" } as const;

/** A value that the hub fills in: from the caller's context, or a secret. */
export interface DeclaredParameter {
  declarationType: (typeof DeclarationType)[keyof typeof DeclarationType];
  /** One of `MappedParameters` or of `Secrets`. */
  uri: string;
  required?: boolean;
}

export type ParameterDefinitions = Readonly<
  Record<string, ParameterDefinition | DeclaredParameter | ConfigurationValue>
>;

export const Secrets = {
  /** The hub's token for the forge. */
  OrgToken: "github://org_token",
  UserToken: "github://user_token",
  userToken: (scopes: string | readonly string[]): string =>
    `github://user_token?scopes=${[scopes].flat().join(",")}`,
  /** What `sdm secret set NAME` stored. */
  stored: (name: string): string => STORED_SECRET_PREFIX + name,
} as const;

export type ValueOfParameter<Definition> = Definition extends { type: "string" }
  ? string
  : Definition extends { type: { kind: "multiple"; options: readonly { value: infer Choice }[] } }
    ? Choice[]
    : Definition extends { type: { options: readonly { value: infer Choice }[] } }
      ? Choice
      : Definition extends { type: "number" } | { defaultValue: number }
        ? number
        : Definition extends { type: "boolean" } | { defaultValue: boolean }
          ? boolean
          : Definition extends { type: "freeChoices" } | { defaultValue: readonly string[] }
            ? string[]
            : Definition extends { path: string }
              ? unknown
              : string;

/** The values that these definitions give. */
export type ParametersOf<Definitions> = {
  -readonly [Name in keyof Definitions]:
    | ValueOfParameter<Definitions[Name]>
    | (Definitions[Name] extends { required: false }
        ? Definitions[Name] extends { defaultValue: unknown }
          ? never
          : undefined
        : never);
    // This makes the compiler print the values' types in its errors, and not the definitions.
} & {};
