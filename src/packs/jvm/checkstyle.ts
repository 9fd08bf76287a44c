import { realpath } from "node:fs/promises";
import { relative, resolve } from "node:path";
import { SdmError } from "../../index.js";
import type { GitProject, Project, ProjectReview, ProjectTools, ReviewComment } from "../../index.js";
import { parseRoot, select } from "./xml.js";

export interface CheckstyleOptions {
  /** A path in the project or on the machine, or one of Checkstyle's own, such as `/google_checks.xml`. */
  config?: string;
  /** Default `["checkstyle"]`. For a jar: `["java", "-jar", path]`. */
  command?: readonly [string, ...string[]];
}

/** Fits both `AutoCodeInspection.with` and `addCodeInspectionCommand`. */
export interface CheckstyleInspection {
  name: string;
  inspection(this: void, project: Project, tools: Pick<ProjectTools, "exec">): Promise<ProjectReview>;
}

const USUAL_CONFIGS = ["checkstyle.xml", "config/checkstyle/checkstyle.xml", "src/checkstyle/checkstyle.xml"];
const REPORT = ".sdm-checkstyle.xml";
const SEVERITIES: Record<string, ReviewComment["severity"]> = {
  error: "error",
  warning: "warn",
  info: "info",
};

/** Runs Checkstyle on each `src/main/java`, and gives its findings as review comments. */
export function checkstyleInspection(options: CheckstyleOptions = {}): CheckstyleInspection {
  const [program, ...leading] = options.command ?? ["checkstyle"];
  return {
    name: "checkstyle",
    async inspection(project, { exec }) {
      const sources = await project.getFiles("**/src/main/java/**/*.java");
      const folders = new Set(
        sources.map(({ path }) => `./${path}`.replace(/(?<=\/src\/main\/java)\/.*/s, "")),
      );
      if (folders.size === 0) return { comments: [] };

      const baseDir = await realpath((project as GitProject).baseDir);
      const config = options.config ?? USUAL_CONFIGS.find((path) => project.fileExistsSync(path));
      const args = [...leading, "-c", config ?? "/sun_checks.xml", "-f", "xml", "-o", REPORT, ...folders];
      await project.deleteFile(REPORT);
      // Its exit code is the number of errors, so only a whole report shows that it ran well.
      const failure = await exec(program, args).then(
        () => new SdmError("failed", `${program} wrote no report.`),
        (error: Error) => error,
      );
      const report = await (await project.getFile(REPORT))?.getContent();
      await project.deleteFile(REPORT);
      if (!report?.includes("</checkstyle>")) throw failure;
      return { comments: commentsIn(report, baseDir) };
    },
  };
}

function commentsIn(report: string, baseDir: string): ReviewComment[] {
  return select(parseRoot(report, "Checkstyle's report"), "file").flatMap((file) => {
    const path = relative(baseDir, resolve(baseDir, file.attributes.name ?? ""));
    return select(file, "error").map(
      ({ attributes: { severity = "", source = "", message = "", line } }) => ({
        severity: SEVERITIES[severity] ?? "info",
        category: "checkstyle",
        subcategory: source.replace(/^.*\.|Check$/g, ""),
        detail: message,
        sourceLocation: { path, lineFrom1: Number(line) || 1 },
      }),
    );
  });
}
