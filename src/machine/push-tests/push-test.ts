import type { Project } from "../../project/project.js";
import { SdmError } from "../../support/errors.js";
import { describeValue } from "../describe-value.js";
import { Mapping, type Step } from "../rules/mapping.js";
import { isPushMapping, type AnyPushMapping, type PushTest } from "../rules/push-mapping.js";
import type { PushListenerInvocation } from "../triggers/invocation.js";
import type { TriggerType } from "../triggers/trigger.js";

export type PushPredicate = (invocation: PushListenerInvocation) => boolean | Promise<boolean>;

export type ProjectPredicate = (project: Project) => boolean | Promise<boolean>;

/** A condition of a rule. A boolean is fixed when the config loads, and a function runs for each push. */
export type PushTerm = AnyPushMapping<boolean> | PushPredicate | boolean | Promise<boolean>;

/** A test of the files alone. */
export interface PredicatePushTest extends PushTest {
  readonly predicate: (project: Project) => Promise<boolean>;
}

interface TestParts {
  operands?: readonly Mapping<boolean>[];
  admits?: readonly TriggerType[];
}

export class Test extends Mapping<boolean> {
  readonly kind = "test";
  override readonly tests: readonly Mapping<boolean>[];
  readonly #check: (step: Step<boolean>) => unknown;
  readonly #admits: readonly TriggerType[] | undefined;

  constructor(
    readonly name: string,
    check: (step: Step<boolean>) => unknown,
    { operands = [], admits }: TestParts = {},
  ) {
    super();
    this.tests = operands;
    this.#check = check;
    this.#admits = admits;
  }

  override get admits(): readonly TriggerType[] {
    return this.#admits ?? super.admits;
  }

  async compute(step: Step<boolean>): Promise<boolean> {
    const value = await this.#check(step);
    // `() => hasFile("x")` would otherwise pass every time, as any object does.
    return Boolean(isPushMapping(value) ? await step.add(testOf(value as PushTest)).evaluate() : value);
  }
}

function userTest(name: string, check: (invocation: PushListenerInvocation) => unknown): Test {
  if (typeof name !== "string" || typeof check !== "function") {
    throw new SdmError("config", "A push test needs a name and then a function.");
  }
  return new Test(name, (step) => step.callUser(check));
}

export function pushTest(name: string, check: PushPredicate): PushTest {
  return userTest(name, check);
}

export function predicatePushTest(name: string, check: ProjectPredicate): PredicatePushTest {
  const predicate = async (project: Project): Promise<boolean> => check(project);
  return Object.assign(
    userTest(name, ({ project }) => check(project)),
    { predicate },
  );
}

export function testOf(term: PushTerm): Mapping<boolean> {
  if (term instanceof Test) return term;
  if (typeof term === "boolean") return new Test(`${term} when the config loaded`, () => term);
  if (typeof term === "function") return userTest(nameOfFunction(term), term);
  if (isPushMapping(term)) {
    return userTest(term.name || "unnamed test", (push) =>
      "valueForPush" in term ? term.valueForPush(push) : term.mapping(push),
    );
  }
  if (Object.prototype.toString.call(term) === "[object Promise]") {
    // A rejection then fails the plans that need the value, and not the process.
    Promise.resolve(term).catch(() => undefined);
    return new Test("a promise made when the config loaded", () => term);
  }
  throw new SdmError(
    "config",
    `Expected a push test, a function or a boolean, but got ${describeValue(term)}.`,
  );
}

export const testsOf = (terms: readonly PushTerm[]): Mapping<boolean>[] => terms.map(testOf);

/** A function without a name of its own is known by its text. */
export function nameOfFunction(action: (...parameters: never[]) => unknown): string {
  if (action.name && !["test", "pushTest"].includes(action.name)) return action.name;
  const text = String(action).replace(/\s+/g, " ");
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}
