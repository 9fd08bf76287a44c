import {
  execute,
  getOperationAST,
  GraphQLError,
  Kind,
  parse,
  validate,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from "graphql";
import { LRUCache } from "lru-cache";
import { messageOf, SdmError } from "../../support/errors.js";
import type { Context } from "./context.js";
import * as limits from "./limits.js";
import { keepsRequired } from "./required.js";

export interface Operation {
  document: DocumentNode;
  definition: OperationDefinitionNode;
  fragments: limits.Fragments;
  usesRequired: boolean;
}

export interface Execution extends Omit<Context, "spend"> {
  variables?: Record<string, unknown> | null;
  rootValue?: object;
}

/** Checks and runs operations, for HTTP requests and for deliveries alike. */
export class Engine {
  private readonly documents = new LRUCache<string, Omit<Operation, "definition">>({
    maxSize: 1024 * 1024,
    sizeCalculation: (_document, text) => text.length + 1000,
    memoMethod: (text) => this.check(text),
  });

  schema: GraphQLSchema;

  /** `load` gives the built-in schema with the custom event types of the moment. */
  constructor(
    readonly builtIn: GraphQLSchema,
    private readonly load = async (): Promise<GraphQLSchema> => builtIn,
  ) {
    this.schema = builtIn;
  }

  async refresh(): Promise<void> {
    const schema = await this.load();
    if (schema !== this.schema) this.documents.clear();
    this.schema = schema;
  }

  /** As `prepare`, for a text that may name a type which another hub has only just stored. */
  async prepareLatest(text: string, operationName?: string | null): Promise<Operation> {
    try {
      return this.prepare(text, operationName);
    } catch {
      await this.refresh();
      return this.prepare(text, operationName);
    }
  }

  /** Throws `invalid` or `too-large`. */
  prepare(text: string, operationName?: string | null): Operation {
    if (text.length > limits.MAX_QUERY_LENGTH) {
      throw new SdmError(
        "too-large",
        `The query is over the limit of ${limits.MAX_QUERY_LENGTH} characters.`,
      );
    }
    const checked = this.documents.memo(text);
    const definition = getOperationAST(checked.document, operationName);
    if (definition) return { ...checked, definition };
    const problem = operationName ? `no operation named "${operationName}"` : "not exactly one operation";
    throw new SdmError("invalid", `The document has ${problem}.`);
  }

  private check(text: string): Omit<Operation, "definition"> {
    let document: DocumentNode;
    try {
      document = parse(text, { maxTokens: limits.MAX_TOKENS, noLocation: true });
    } catch (error) {
      if (error instanceof GraphQLError) throw new SdmError("invalid", messageOf(error));
      throw new SdmError(
        "too-large",
        `The query is nested deeper than the depth limit of ${limits.MAX_DEPTH}.`,
      );
    }
    const { definitions } = document;
    const fragments = new Map(
      definitions
        .filter((node) => node.kind === Kind.FRAGMENT_DEFINITION)
        .map((node) => [node.name.value, node]),
    );
    limits.checkShape(document, fragments);
    const problems = validate(this.schema, document, undefined, { maxErrors: 10 });
    if (problems.length > 0) throw new SdmError("invalid", problems.map(messageOf).join(" "));
    return { document, fragments, usesRequired: text.includes("required") };
  }

  async run(operation: Operation, { variables, rootValue, ...shared }: Execution): Promise<ExecutionResult> {
    let spent = 0;
    let giveUp: (error: Error) => void;
    const overrun = new Promise<never>((_resolve, reject) => (giveUp = reject));
    const spend = (values: number): boolean => {
      const wasWithin = spent <= limits.MAX_VALUES;
      spent += values;
      if (wasWithin && spent > limits.MAX_VALUES) giveUp(limits.resultTooLarge());
      return spent <= limits.MAX_VALUES;
    };
    const execution = execute({
      schema: this.schema,
      document: operation.document,
      operationName: operation.definition.name?.value,
      variableValues: variables,
      rootValue,
      contextValue: { ...shared, spend } satisfies Context,
    });
    const result = await Promise.race([overrun, execution]);
    const { data } = result;
    if (!data || !operation.usesRequired) return result;
    const kept = keepsRequired(data, operation.definition.selectionSet, operation.fragments);
    return kept ? result : { ...result, data: null };
  }
}
