import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { parseMachineFrame, resultStates } from "../../src/protocol/frames.js";
import { activityStateOf } from "../../src/protocol/goals/activity-state.js";
import { graphProblem } from "../../src/protocol/goals/goal-graph.js";
import { advance, hasEnded, MAX_LOSSES, settle, unstarted } from "../../src/protocol/goals/goal-states.js";

const policy = {
  after: [],
  approvalRequired: false,
  preApprovalRequired: false,
  votesRequired: false,
  retryFeasible: true,
  retries: 0,
  safeToRepeat: false,
};

function set(policies) {
  let goals = settle(
    Object.entries(policies).map(([uniqueName, own]) => ({ ...policy, ...unstarted, uniqueName, ...own })),
  );
  const act = (name, kind, more = {}) => {
    const next = advance(goals, name, { kind, ...more });
    goals = next ?? goals;
    return next && Object.fromEntries(goals.map((goal) => [goal.uniqueName, goal.state]));
  };
  const run = (name, state = "success", more = {}) =>
    act(name, "start") && act(name, "finish", { state, ...more });
  return { act, run };
}

describe("the state table", () => {
  const chain = { a: {}, b: { after: ["a"] }, c: { after: ["b"] }, other: {} };

  test.each([
    ["success", "requested", "planned"],
    ["failure", "skipped", "skipped"],
    ["stopped", "skipped", "skipped"],
    ["skipped", "skipped", "skipped"],
    ["canceled", "canceled", "canceled"],
    ["in_process", "planned", "planned"],
    ["waiting_for_approval", "planned", "planned"],
  ])("%s makes the next goal %s and the one after %s", (a, b, c) => {
    expect(set(chain).run("a", a)).toEqual({ a, b, c, other: "requested" });
  });

  test("a goal is requested only when the last of its preconditions succeeds", () => {
    const goals = set({ a: {}, b: {}, c: { after: ["a", "b"] } });
    expect(goals.run("a").c).toBe("planned");
    expect(goals.run("b").c).toBe("requested");
  });

  test("a retry frees what that goal held back, but not what another still does", () => {
    const goals = set({ a: {}, b: {}, ok: {}, c: { after: ["a"] }, d: { after: ["a", "b"] } });
    goals.run("ok");
    goals.run("a", "failure");
    goals.run("b", "failure");
    expect(goals.act("c", "retry")).toBeUndefined();
    expect(goals.act("a", "retry")).toEqual({
      a: "requested",
      b: "failure",
      ok: "success",
      c: "planned",
      d: "skipped",
    });
  });

  test("a goal canceled by hand stays canceled when what it waited for is retried", () => {
    const goals = set(chain);
    goals.act("b", "cancel");
    goals.run("a", "failure");
    expect(goals.act("a", "retry")).toMatchObject({ a: "requested", b: "canceled", c: "canceled" });
  });

  test("approval takes the place of success, and a denial goes back", () => {
    const goals = set({ a: { approvalRequired: true, votesRequired: true }, b: { after: ["a"] } });
    expect(goals.run("a")).toEqual({ a: "waiting_for_approval", b: "planned" });
    expect(goals.act("a", "approve").a).toBe("approved");
    expect(goals.act("a", "vote", { granted: false }).a).toBe("waiting_for_approval");
    goals.act("a", "approve");
    expect(goals.act("a", "vote", { granted: true })).toEqual({ a: "success", b: "requested" });
    expect(goals.act("a", "approve")).toBeUndefined();
  });

  test("canceling and retrying is no way round pre-approval", () => {
    const goals = set({ a: { preApprovalRequired: true } });
    goals.act("a", "cancel");
    expect(goals.act("a", "retry").a).toBe("waiting_for_pre_approval");
    expect(goals.act("a", "approve").a).toBe("requested");
    goals.run("a", "failure");
    expect(goals.act("a", "retry").a).toBe("requested");
  });

  test("a rollback runs a goal again, through its pre-approval, and leaves what followed it", () => {
    const goals = set({ staging: { preApprovalRequired: true }, production: { after: ["staging"] } });
    goals.act("staging", "approve");
    expect(goals.act("staging", "rollback")).toBeUndefined();
    goals.run("staging");
    goals.run("production");
    expect(goals.act("staging", "rollback")).toEqual({
      staging: "waiting_for_pre_approval",
      production: "success",
    });
  });

  test("a retry policy runs a goal again that often, unless the failure is final", () => {
    const goals = set({ a: { retries: 2 }, b: { retries: 2 } });
    expect([1, 2, 3].map(() => goals.run("a", "failure").a)).toEqual(["requested", "requested", "failure"]);
    expect(goals.run("b", "failure", { final: true }).b).toBe("failure");
  });

  test("a lost goal starts again only if it is safe to repeat, and not for ever", () => {
    const goals = set({ safe: { safeToRepeat: true }, unsafe: { retries: 5 } });
    const lose = (name) => goals.act(name, "start") && goals.act(name, "lose")[name];
    expect(lose("unsafe")).toBe("failure");
    expect(Array.from({ length: MAX_LOSSES }, () => lose("safe"))).toEqual([
      "requested",
      "requested",
      "failure",
    ]);
  });
});

describe("any goals under any actions", () => {
  const goalSets = fc
    .array(
      fc.record({
        waits: fc.array(fc.nat(), { maxLength: 3 }),
        approvalRequired: fc.boolean(),
        preApprovalRequired: fc.boolean(),
        votesRequired: fc.boolean(),
        retryFeasible: fc.boolean(),
        safeToRepeat: fc.boolean(),
        retries: fc.nat(2),
      }),
      { minLength: 1, maxLength: 6 },
    )
    .map((list) =>
      list
        .map(({ waits, ...own }, index) => ({
          ...unstarted,
          ...own,
          uniqueName: `g${index}`,
          after: index === 0 ? [] : waits.map((other) => `g${other % index}`),
        }))
        .reverse(),
    );
  const action = fc.oneof(
    {
      weight: 8,
      arbitrary: fc.constantFrom(
        { kind: "start" },
        { kind: "finish", state: "success" },
        { kind: "approve" },
      ),
    },
    { weight: 2, arbitrary: fc.record({ kind: fc.constant("vote"), granted: fc.boolean() }) },
    {
      weight: 2,
      arbitrary: fc.record({ kind: fc.constant("finish"), state: fc.constantFrom(...resultStates) }),
    },
    { weight: 3, arbitrary: fc.record({ kind: fc.constantFrom("release", "lose", "retry", "cancel") }) },
  );
  const steps = fc.array(fc.tuple(fc.nat(5), action), { maxLength: 200, size: "max" });

  test("nothing runs early, escapes its approval, comes back by itself, or is left stuck", () => {
    const seen = new Set();
    const property = fc.property(goalSets, steps, (planned, actions) => {
      let goals = settle(planned);
      const approvals = new Set();
      for (const [index, step] of actions) {
        const name = `g${index}`;
        const next = advance(Object.freeze(goals.map(Object.freeze)), name, step);
        if (!next) continue;
        if (step.kind === "approve")
          approvals.add(`${name} ${goals.find((goal) => goal.uniqueName === name).state}`);
        for (const [position, goal] of next.entries()) {
          const { state, uniqueName } = goal;
          const was = goals[position].state;
          const awaited = next
            .filter((other) => goal.after.includes(other.uniqueName))
            .map((other) => other.state);
          const ready = awaited.every((other) => other === "success");
          const hasBegun = !["planned", "skipped", "canceled"].includes(state);
          const faults = {
            early: hasBegun && !ready,
            stuck: state === "planned" && awaited.every(hasEnded),
            unapprovedStart:
              state === "in_process" &&
              goal.preApprovalRequired &&
              !approvals.has(`${uniqueName} waiting_for_pre_approval`),
            unapprovedSuccess:
              state === "success" &&
              goal.approvalRequired &&
              !approvals.has(`${uniqueName} waiting_for_approval`),
            undoneSuccess: was === "success" && state !== "success",
            revived: hasEnded(was) && !hasEnded(state) && step.kind !== "retry",
            bystanderChanged:
              uniqueName !== name && was !== state && !["planned", "skipped", "canceled"].includes(was),
          };
          const fault = Object.keys(faults).find((key) => faults[key]);
          if (fault) throw new Error(`${uniqueName} went from ${was} to ${state}: ${fault}`);
          seen.add(state);
        }
        goals = next;
      }
      expect(settle(goals)).toEqual(goals);
    });
    fc.assert(property, { seed: 20, numRuns: 400 });
    expect(seen.size).toBe(12);
  });
});

describe("a goal graph", () => {
  const graph = (waits) => Object.entries(waits).map(([uniqueName, after]) => ({ uniqueName, after }));

  test.each([
    [{ a: ["c"], b: ["a"], c: ["b"] }, "a -> c -> b -> a"],
    [{ a: ["a"] }, "a -> a"],
    [{ a: ["gone"] }, '"a" waits for "gone"'],
    [{ build: [], Build: [] }, 'Two goals are named "Build"'],
  ])("%j is refused", (waits, problem) => expect(graphProblem(graph(waits))).toContain(problem));

  test("may be a diamond", () => {
    expect(graphProblem(graph({ a: [], b: ["a"], c: ["a"], d: ["b", "c"] }))).toBeUndefined();
  });
});

test("no text makes the frame parser throw", () => {
  const keyed = fc.dictionary(
    fc.constantFrom("ping", "call", "id", "status", "heartbeat", "control"),
    fc.jsonValue(),
  );
  const property = fc.property(
    fc.oneof(
      fc.string(),
      fc.json(),
      keyed.map((frame) => JSON.stringify(frame)),
    ),
    (text) => {
      expect(["frame", "problem"]).toContain(Object.keys(parseMachineFrame(text))[0]);
    },
  );
  fc.assert(property, { seed: 20, numRuns: 500 });
});

test.each([
  [["success", "skipped"], "success"],
  [["skipped", "skipped"], "stopped"],
  [["success", "stopped", "skipped"], "stopped"],
  [["failure", "in_process"], "failure"],
  [[], "no_goals"],
])("goals that are %j are listed as %s", (states, expected) => {
  expect(activityStateOf(states.map((state) => ({ state })))).toBe(expected);
});
