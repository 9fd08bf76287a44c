import { Step, type Evaluation } from "../rules/mapping.js";
import { testOf, type PushTerm } from "./push-test.js";

/** The registrations that have no test, or whose test passes. */
export async function applicable<Registration extends { pushTest?: PushTerm }>(
  registrations: readonly Registration[],
  evaluation: Evaluation,
): Promise<Registration[]> {
  const fitting: Registration[] = [];
  for (const registration of registrations) {
    const { pushTest } = registration;
    if (pushTest === undefined || (await new Step(testOf(pushTest), evaluation).evaluate())) {
      fitting.push(registration);
    }
  }
  return fitting;
}
