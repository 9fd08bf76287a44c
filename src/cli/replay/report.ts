import type { Trigger } from "../../machine/planning/index.js";
import { describeTrigger } from "../../machine/runtime.js";
import type { FindingKind } from "../commands/replay.js";
import { colors, counted, plain } from "../print/output.js";
import type { Difference } from "./compare.js";

/** What came of planning one past trigger again. For one with no stored plan, gains are what it would get. */
export interface Outcome {
  status: "compared" | "gone" | "unplanned" | "unreadable";
  differences: Difference[];
}

interface Finding extends Difference {
  pushes: number;
  repos: Set<string>;
  examples: string[];
}

const MAX_EXAMPLES = 3;
const kinds: FindingKind[] = ["gains", "losses", "changes", "errors", "unreadable"];

/** Keeps counts, and never a list of pushes, so that its size does not depend on the history's. */
export class Report {
  readonly counts = { compared: 0, different: 0, gone: 0, unplanned: 0, unreadable: 0 };
  readonly #findings = new Map<string, Finding>();
  readonly #forUnplanned = new Set<string>();

  add(trigger: Trigger, { status, differences }: Outcome): void {
    this.counts[status]++;
    if (status === "compared" && differences.length > 0) this.counts.different++;
    for (const difference of differences) {
      if (status === "unplanned" && difference.kind === "gains") this.#forUnplanned.add(difference.name);
      else this.#note(difference, trigger);
    }
  }

  /** Those that touch the most repositories come first. */
  findings(kind: FindingKind): Finding[] {
    return [...this.#findings.values()]
      .filter((finding) => finding.kind === kind)
      .sort((one, other) => other.repos.size - one.repos.size || one.name.localeCompare(other.name));
  }

  /** Such as "37 repositories gain scan; 2 lose deploy; 1 rule throws". */
  get summary(): string {
    const verbs = { gains: "gain", losses: "lose", changes: "change" };
    const ofGoals = (["gains", "losses", "changes"] as const)
      .flatMap((kind) => this.findings(kind).map((finding) => ({ ...finding, verb: verbs[kind] })))
      .map(({ repos: { size }, name, verb }, index) => {
        const subject = index === 0 ? repositories(size) : size;
        return `${subject} ${verb}${size === 1 ? "s" : ""} ${name}`;
      });
    const [errors, unreadable] = [this.findings("errors").length, this.findings("unreadable").length];
    const parts = [
      ...ofGoals,
      errors > 0 && counted(errors, "rule throws", "rules throw"),
      unreadable > 0 && `${repositories(unreadable)} cannot be read`,
    ];
    return (
      parts.filter(Boolean).join("; ") || (this.counts.compared > 0 ? "No difference" : "Nothing to compare")
    );
  }

  json(): object {
    const listed = (kind: FindingKind): object[] =>
      this.findings(kind).map(({ name, detail, pushes, repos, examples }) => ({
        ...{ name, detail, pushes, examples },
        repos: [...repos].sort(),
      }));
    return {
      summary: this.summary,
      counts: this.counts,
      ...Object.fromEntries(kinds.map((kind) => [kind, listed(kind)])),
      goalsForUnplanned: [...this.#forUnplanned].sort(),
    };
  }

  lines(): string[] {
    const { compared, different, gone, unplanned, unreadable } = this.counts;
    const wouldGet = this.#forUnplanned.size > 0 ? ` (would get ${[...this.#forUnplanned].join(", ")})` : "";
    const apart = [
      gone > 0 && counted(gone, "commit is gone", "commits are gone"),
      unplanned > 0 && `${unplanned} had no stored plan${wouldGet}`,
      unreadable > 0 && `${unreadable} could not be read`,
    ].filter(Boolean);
    const details = kinds.flatMap((kind) => this.findings(kind).flatMap(findingLines));
    return [
      ...(details.length > 0 ? [...details, ""] : []),
      `Compared ${counted(compared, "plan")}, of which ${different} ${different === 1 ? "differs" : "differ"}.`,
      ...(apart.length > 0 ? [plain(`Not compared: ${apart.join("; ")}.`)] : []),
      colors.bold(plain(`${this.summary}.`)),
    ];
  }

  #note(difference: Difference, trigger: Trigger): void {
    const key = `${difference.kind} ${difference.name}`;
    const finding = this.#findings.get(key) ?? { ...difference, pushes: 0, repos: new Set(), examples: [] };
    this.#findings.set(key, finding);
    finding.pushes++;
    const repo = `${trigger.push.repo.owner}/${trigger.push.repo.name}`;
    if (finding.repos.has(repo)) return;
    finding.repos.add(repo);
    if (finding.examples.length < MAX_EXAMPLES) finding.examples.push(describeTrigger(trigger));
  }
}

const repositories = (count: number): string => counted(count, "repository", "repositories");

const marks: Record<FindingKind, string> = {
  gains: colors.green("+"),
  losses: colors.red("-"),
  changes: colors.yellow("~"),
  errors: colors.red("!"),
  unreadable: colors.yellow("?"),
};

function findingLines({ kind, name, detail, pushes, repos, examples }: Finding): string[] {
  return [
    `${marks[kind]} ${colors.bold(plain(name))}  ${counted(pushes, "push", "pushes")} in ${repositories(repos.size)}`,
    ...(detail ? [`    ${plain(detail)}`] : []),
    colors.dim(`    such as ${plain(examples.join(", "))}`),
  ];
}
