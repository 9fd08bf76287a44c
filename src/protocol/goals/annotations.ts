import * as z from "zod";
import { MAX_GOAL_DATA_LENGTH } from "../frames.js";

const annotation = z.object({
  path: z.string().min(1),
  line: z.int().min(1).catch(1),
  severity: z.enum(["error", "warn", "info"]).catch("warn"),
  title: z.string().catch(""),
  message: z.string().min(1),
});

/** A remark on one line of a file. A goal reports them in its `data`, as `{ "annotations": [...] }`. */
export type Annotation = z.infer<typeof annotation>;

const severities = ["error", "warn", "info"];

/** As many as a goal's data has room for, the gravest first. */
export function dataWith(annotations: readonly Annotation[]): string {
  let room = MAX_GOAL_DATA_LENGTH - JSON.stringify({ annotations: [] }).length;
  const kept = annotations
    .toSorted((a, b) => severities.indexOf(a.severity) - severities.indexOf(b.severity))
    .filter((one) => (room -= JSON.stringify(one).length + 1) >= 0);
  return JSON.stringify({ annotations: kept });
}

/** A goal's data is its own, so whatever is no annotation is passed over. */
export function annotationsIn(data: string | null): Annotation[] {
  try {
    const { annotations } = z.object({ annotations: z.array(z.unknown()) }).parse(JSON.parse(data ?? ""));
    return annotations.flatMap((one) => annotation.safeParse(one).data ?? []);
  } catch {
    return [];
  }
}
