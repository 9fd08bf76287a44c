import type { File, Project } from "../../index.js";

const COMMENT_OR_TEXT = /\/\/.*|\/\*[^]*?\*\/|"""[^]*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;

const blank = (text: string): string => text.replaceAll(/[^\n]/g, " ");

/** Java or Kotlin with spaces for its comments and strings, so that offsets stay. */
export const codeOf = (source: string): string => source.replaceAll(COMMENT_OR_TEXT, blank);

export const withoutComments = (source: string): string =>
  source.replaceAll(COMMENT_OR_TEXT, (found) => (found.startsWith("/") ? blank(found) : found));

export const packageOf = (code: string): string | undefined => /^\s*package\s+([\w.]+)/m.exec(code)?.[1];

export const isSource = ({ extension }: File): boolean => extension === "java" || extension === "kt";

export interface ApplicationClass {
  path: string;
  name: string;
  /** Undefined for the default package. */
  package: string | undefined;
}

const APPLICATION = /@(?:[\w.]+\.)?SpringBootApplication\b[^]*?(?<![.:\w])(?:class|object)\s+(\w+)/;

/** The first class under a `src/main` that has `@SpringBootApplication`. */
export async function findApplicationClass(project: Project): Promise<ApplicationClass | undefined> {
  for (const file of await project.getFiles(["**/src/main/**/*.{java,kt}", "!**/src/*/resources/**"])) {
    const source = await file.getContent();
    if (!source.includes("SpringBootApplication")) continue;
    const code = codeOf(source);
    const name = APPLICATION.exec(code)?.[1];
    if (name) return { path: file.path, name, package: packageOf(code) };
  }
  return undefined;
}
