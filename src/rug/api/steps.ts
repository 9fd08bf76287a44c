export type Keyword = "Given" | "When" | "Then";

export interface StepDefinition {
  /** Steps for projects get the project and the world; those for handlers get only the world. */
  subject: "project" | "handler";
  keyword: Keyword;
  pattern: string;
  run: (...args: never[]) => unknown;
}

let collected: StepDefinition[] | undefined;

/** The steps that are defined while `load` runs. */
export function collectSteps(load: () => void): StepDefinition[] {
  const steps = (collected = []);
  try {
    load();
    return steps;
  } finally {
    collected = undefined;
  }
}

export function stepFunctions(subject: StepDefinition["subject"]): object {
  const define = (keyword: Keyword) => (pattern: string, run: StepDefinition["run"]) => {
    collected?.push({ subject, keyword, pattern, run });
  };
  return { Given: define("Given"), When: define("When"), Then: define("Then") };
}

export class StepResult {
  static readonly Success = new StepResult(true, "OK");

  constructor(
    readonly result: boolean,
    readonly message: string,
  ) {}

  static Failure(why: string): StepResult {
    return new StepResult(false, why);
  }
}
