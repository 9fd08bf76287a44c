import type { Mapping, Step } from "../rules/mapping.js";
import type { AnyPushMapping, PushTest } from "../rules/push-mapping.js";
import { Test, nameOfFunction, predicatePushTest, testOf, type ProjectPredicate } from "./push-test.js";

/** Here a bare function gets the project, not the invocation. */
export type Operand = AnyPushMapping<boolean> | ProjectPredicate | boolean;

const operandOf = (operand: Operand): Mapping<boolean> =>
  testOf(typeof operand === "function" ? predicatePushTest(nameOfFunction(operand), operand) : operand);

function combined(word: string, given: Operand[], check: (step: Step<boolean>) => Promise<boolean>): Test {
  const operands = given.map(operandOf);
  const name = `(${operands.map((operand) => operand.name).join(` ${word} `)})`;
  const checkAndAdmit = async (step: Step<boolean>): Promise<boolean> => {
    const passed = await check(step);
    step.admitting = passed && step.tests.some((test) => test.admitting);
    return passed;
  };
  return new Test(name, checkAndAdmit, { operands });
}

/** Tries the operands in order, up to the first that fails. */
export function allSatisfied(...operands: Operand[]): PushTest {
  return combined("and", operands, async (step) => !(await step.anyTestIs(false)));
}

/** Tries the operands in order, up to the first that passes. */
export function anySatisfied(...operands: Operand[]): PushTest {
  return combined("or", operands, async (step) => {
    if (!(await step.anyTestIs(true))) return false;
    if (!isOnBranch(step) && !step.tests.some((test) => test.admitting)) await tryAdmitting(step);
    return true;
  });
}

const isOnBranch = ({ evaluation: { invocation } }: Step<boolean>): boolean =>
  !invocation.tag && !invocation.pullRequest;

/** Whether a rule fires for a tag must not depend on where its `isTag` stands among the operands. */
async function tryAdmitting(step: Step<boolean>): Promise<void> {
  for (const test of step.tests) {
    if (test.result !== "skipped" || test.mapping.admits.length === 0) continue;
    test.reason = undefined;
    await test.evaluate();
  }
}

export function not(operand: Operand): PushTest {
  const inner = operandOf(operand);
  return new Test(`not ${inner.name}`, (step) => step.anyTestIs(false), { operands: [inner], admits: [] });
}

/** Runs a costly test once for each plan, however many rules use what this returns. */
export function memoize(test: AnyPushMapping<boolean>): PushTest {
  const inner = testOf(test);
  const memoized: Test = new Test(
    inner.name,
    async (step) => {
      const earlier = step.evaluation.finished.get(memoized);
      if (earlier) step.detail = "As before.";
      const passed = earlier ? earlier.value : await step.anyTestIs(true);
      step.admitting = (earlier ?? step.tests[0])?.admitting ?? false;
      return passed;
    },
    { operands: [inner] },
  );
  return memoized;
}
