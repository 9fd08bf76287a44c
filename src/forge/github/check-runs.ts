import * as z from "zod";
import type { Annotation } from "../../protocol/goals/annotations.js";
import { fitContext, fitLine, fitText, fenced } from "../fit-text.js";
import type { CheckRun } from "../forge-api.js";
import { type Rest, segment } from "../rest.js";

const ANNOTATIONS_PER_REQUEST = 50;
const MAX_TITLE_LENGTH = 255;
/** GitHub takes 65,535 bytes. A character here is at most three, and so is a backtick with its two fences. */
const MAX_TEXT_LENGTH = 20_000;

export const RERUN_ACTION = "rerun";

const runShape = z.object({
  id: z.number(),
  external_id: z.string().nullable(),
  status: z.string(),
  output: z.object({ annotations_count: z.number() }),
});

/** Not `skipped` or `neutral`, which would pass a required check. */
const conclusions = { success: "success", failure: "failure", error: "cancelled" };
const levels = { error: "failure", warn: "warning", info: "notice" };

const annotationOf = ({ path, line, severity, title, message }: Annotation): object => ({
  path: path.replace(/^\.?\//, ""),
  start_line: line,
  end_line: line,
  annotation_level: levels[severity],
  title: fitLine(title, MAX_TITLE_LENGTH) || undefined,
  message: fitText(message, MAX_TEXT_LENGTH),
});

/** Keeps nothing between calls: GitHub is asked which run there is, and how many annotations it has. */
export async function setCheckRun(repo: Rest, appId: string, run: CheckRun): Promise<void> {
  const name = fitContext(run.context);
  const conclusion = run.state === "pending" ? undefined : conclusions[run.state];
  const { check_runs: runs } = await repo.get(
    `/commits/${segment(run.sha)}/check-runs`,
    z.object({ check_runs: z.array(runShape) }),
    { check_name: name, app_id: appId },
  );
  const [latest] = runs.toSorted((a, b) => b.id - a.id);
  // A completed run cannot be opened again, nor lose its annotations.
  const reusable =
    latest?.status !== "completed" || (conclusion && latest.external_id === run.id) ? latest : undefined;

  const unsent = conclusion
    ? run.annotations.slice(reusable?.output.annotations_count).map(annotationOf)
    : [];
  const nextOutput = (): object => ({
    title: fitLine(run.description, MAX_TITLE_LENGTH) || run.state,
    summary: fenced(run.description, MAX_TEXT_LENGTH),
    text: run.text === "" ? undefined : fenced(run.text, MAX_TEXT_LENGTH),
    annotations: unsent.splice(0, ANNOTATIONS_PER_REQUEST),
  });
  const fields = {
    name,
    external_id: run.id,
    details_url: run.targetUrl,
    status: conclusion ? "completed" : run.hasStarted ? "in_progress" : "queued",
    conclusion,
    actions: run.canRerun
      ? [{ identifier: RERUN_ACTION, label: "Run again", description: "Runs what did not succeed again" }]
      : [],
    output: nextOutput(),
  };
  const { id } = reusable
    ? await repo.write("PATCH", `/check-runs/${reusable.id}`, fields, runShape)
    : await repo.write("POST", "/check-runs", { ...fields, head_sha: run.sha }, runShape);
  while (unsent.length > 0) await repo.write("PATCH", `/check-runs/${id}`, { output: nextOutput() });
}
