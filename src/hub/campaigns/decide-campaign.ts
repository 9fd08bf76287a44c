import { isRedCheck, type CampaignState } from "../../protocol/campaigns.js";
import type { PartRow, Rules } from "./tables.js";

/** Without waves, so that a large campaign leaves room for pushes, and a halt has something to stop. */
const MAX_AT_ONCE = 16;

export const STANDING = ["state", "turn", "checks", "proposes", "refused", "excused"] as const;

/** All that a campaign needs to know of a part. */
export type Standing = Pick<PartRow, (typeof STANDING)[number]>;
export type Tally = readonly (Standing & { count: number })[];

export interface Course {
  state: CampaignState;
  rules: Rules;
}

export const isClosing = ({ state }: Pick<Course, "state">): boolean =>
  state === "closing" || state === "closed";

/** Its change is on a branch of its own. */
export const isOpen = ({ state }: Standing): boolean =>
  state === "branch" || state === "pull_request" || state === "issue";

export const isRed = ({ state, checks }: Standing): boolean => state === "failed" || isRedCheck(checks);

export const mergesByItself = ({ merge }: Rules, part: Standing): boolean =>
  part.state === "pull_request" &&
  part.turn === "done" &&
  !part.refused &&
  ((part.checks === "passed" && merge !== "manual") || (part.checks === "none" && merge === "unchecked"));

const isTransforming = ({ turn }: Standing): boolean => turn === "due" || turn === "running";

const lacksProposal = ({ state, proposes }: Standing): boolean => state === "branch" && proposes === 1;

const holdsUpWave = (rules: Rules, part: Standing): boolean =>
  isTransforming(part) || part.checks === "pending" || lacksProposal(part) || mergesByItself(rules, part);

const countOf = (tally: Tally, test: (part: Standing) => boolean): number =>
  tally.reduce((sum, group) => sum + (test(group) ? group.count : 0), 0);

/** The state that a campaign has now, and how many of its held repositories get their turn. */
export function decideCampaign(course: Course, tally: Tally): { state: CampaignState; admit: number } {
  const { state, rules } = course;
  if (isClosing(course)) {
    const isLeft = tally.some((part) => part.turn !== "done" || isOpen(part));
    return { state: isLeft ? "closing" : "closed", admit: 0 };
  }
  if (state === "halted" || (rules.haltOnRed && tally.some((part) => isRed(part) && !part.excused)))
    return { state: "halted", admit: 0 };

  const held = countOf(tally, ({ turn }) => turn === "held");
  const isWaveOn = tally.some((part) => holdsUpWave(rules, part));
  const room =
    rules.waveSize === 0 ? MAX_AT_ONCE - countOf(tally, isTransforming) : isWaveOn ? 0 : rules.waveSize;
  const isDone = held === 0 && !isWaveOn && !tally.some((part) => isOpen(part) && part.proposes);
  return { state: isDone ? "done" : "running", admit: Math.max(0, Math.min(held, room)) };
}

/** Whether it has work to do that waits for no check and no person. */
export const isBusy = ({ state, rules }: Course, tally: Tally): boolean =>
  tally.some(
    (part) =>
      part.turn === "running" ||
      (part.turn === "due" && state === "running") ||
      (lacksProposal(part) && !rules.buildAware),
  );
