import { join } from "node:path";
import { doWithProject, goal } from "../../index.js";
import type { DependencyCache, GoalDetails, GoalWithFulfillment, Project } from "../../index.js";

export interface MavenBuildOptions extends GoalDetails {
  /** Phases and flags. Default `["verify"]`. */
  args?: readonly string[];
}

/** A cache must be inside the working copy. Plugins that check every file pass over a folder of this name. */
const REPOSITORY = ".sdm-cache/target";

const repositoryCache: DependencyCache = {
  classifier: "maven",
  keyFiles: "**/pom.xml",
  pattern: { directory: REPOSITORY },
  reuseOlder: true,
};

/** Runs Maven in batch mode, through the project's wrapper if it has one. */
export function mavenBuild({ args = ["verify"], ...details }: MavenBuildOptions = {}): GoalWithFulfillment {
  return goal(
    { uniqueName: "maven-build", ...details, cache: [repositoryCache, ...(details.cache ?? [])] },
    doWithProject(async ({ project, spawn, progressLog }) => {
      await project.addFile(".sdm-cache/.gitignore", "*\n");
      const program = await mavenOf(project);
      const all = ["--batch-mode", `-Dmaven.repo.local=${join(project.baseDir, REPOSITORY)}`, ...args];
      progressLog.write("$ %s %s", program, all.join(" "));
      const { code } = await spawn(program, all);
      return code === 0 ? { code } : { code, message: `Maven exited with code ${code}` };
    }),
  );
}

async function mavenOf(project: Project): Promise<string> {
  const wrapper = await project.getFile("mvnw");
  if (!wrapper || !(await project.hasFile(".mvn/wrapper/maven-wrapper.properties"))) return "mvn";
  // One that was committed on Windows may have CRLF, and lack its mode.
  await wrapper.setContent(Buffer.from((await wrapper.getContent()).replaceAll("\r\n", "\n")));
  await project.makeExecutable("mvnw");
  return "./mvnw";
}
