/** What a `pattern` such as `@java_class` stands for. */
export const NAMED_PATTERNS: Record<string, RegExp> = {
  any: /^[^]*$/,
  project_name: /^[\w.-]+$/,
  artifact_id: /^[a-z][a-z\d_-]*$/,
  group_id: /^[A-Za-z_][\w-]*(\.[A-Za-z_][\w-]*)*$/,
  java_package: /^([A-Za-z_$][\w$]*(\.[A-Za-z_$][\w$]*)*)?$/,
  java_class: /^[A-Za-z_$][\w$]*$/,
  java_identifier: /^[A-Za-z_$][\w$]*$/,
  ruby_class: /^[A-Z]\w*$/,
  ruby_identifier: /^[A-Za-z_]\w*$/,
  semantic_version:
    /^v?(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(-[\dA-Za-z-]+(\.[\dA-Za-z-]+)*)?(\+[\dA-Za-z-]+(\.[\dA-Za-z-]+)*)?$/,
  version_range: /^([\w.+-]+|[[(][\w.+*, -]+[\])](, *[[(][\w.+*, -]+[\])])*)$/,
  port: /^\d+$/,
  url: /^(https?|ftp):\/\/[^\s/]\S*$/,
  uuid: /^[\da-fA-F]{8}(-[\da-fA-F]{4}){3}-[\da-fA-F]{12}$/,
};

export const Pattern = Object.fromEntries(Object.keys(NAMED_PATTERNS).map((name) => [name, `@${name}`]));

export enum Severity {
  Fine,
  Polish,
  Major,
  Broken,
}

export class ReviewComment {
  constructor(
    readonly comment: string,
    readonly severity: Severity,
    readonly fileName?: string,
    readonly line?: number,
    readonly column?: number,
  ) {}
}

export class ReviewResult {
  constructor(
    readonly note: string,
    readonly comments: ReviewComment[] = [],
  ) {}

  static empty(note = ""): ReviewResult {
    return new ReviewResult(note);
  }

  add(comment: ReviewComment): this {
    this.comments.push(comment);
    return this;
  }
}

export enum Status {
  Success,
  NoChange,
  Error,
}

/** What an editor of the old style returns. */
export class Result {
  constructor(
    readonly status: Status,
    readonly message = "",
  ) {}
}

export class PathExpression {
  constructor(readonly expression: string) {}
}

export const expressionText = (expression: string | PathExpression): string =>
  typeof expression === "string" ? expression : expression.expression;
