import { SdmError, type File, type Project } from "../../index.js";
import { readPoms } from "./pom.js";
import { codeOf, isSource, packageOf } from "./sources.js";
import { childrenOf, descendantsOf } from "./xml.js";

type Rewrite = (text: string, file: File) => string;

/** Renames a package and those below it, in every text file, and moves their folders. */
export async function renamePackage(project: Project, from: string, to: string): Promise<void> {
  const members = await lowerCaseMembers(project, from);
  // A name of one word, such as `hello`, is taken for the package only where it cannot be prose.
  const isWord = !from.includes(".");
  // In `com.acme:money:1.0` it is a group.
  const mention = new RegExp(
    `(?<![\\w$])${from.replaceAll(".", "[./]")}(?![\\w$]|:\\w)(?=(?:[./](\\w+))?)`,
    "g",
  );
  await rewriteAll(project, (text) =>
    text.replaceAll(mention, (found, next: string | undefined, offset: number) => {
      // `com.acme.commons` is a library, unless the project declares it.
      if (next && /^[a-z]/.test(next) && !members.has(next)) return found;
      if (!isWord) return found.includes("/") ? to.replaceAll(".", "/") : to;
      const isDeclared = /\b(package|import|static)\s+$/.test(text.slice(Math.max(0, offset - 20), offset));
      const isQualifier = next && text[offset + found.length] === "." && text[offset - 1] !== ".";
      return isDeclared || isQualifier ? to : found;
    }),
  );

  const folder = new RegExp(`(?<=(?:^|/)src/[^/]+/[^/]+/)${from.replaceAll(".", "/")}(?=/)`);
  await moveAll(project, (path) => path.replace(folder, to.replaceAll(".", "/")));
}

/** The packages right below one, and what Kotlin declares at its top level. */
async function lowerCaseMembers(project: Project, name: string): Promise<Set<string>> {
  const members = new Set<string>();
  for (const file of await project.getFiles("**/*.{java,kt}")) {
    const code = codeOf(await file.getContent());
    const declared = packageOf(code);
    if (declared?.startsWith(`${name}.`)) members.add(declared.slice(name.length + 1).split(".")[0]!);
    if (declared !== name) continue;
    for (const [, member] of code.matchAll(/\b(?:fun|va[lr])\b[^(=:\n]*?(\w+)\s*[(=:]/g))
      members.add(member!);
  }
  return members;
}

/** Renames a class, its tests and their files. */
export async function renameClass(
  project: Project,
  inPackage: string,
  from: string,
  to: string,
): Promise<void> {
  const name = `(?<=(?<![\\w$])(?:Test)?)${from}(?=(?:Tests?|IT|Kt)?(?![\\w$]))`;
  const isWord = !/[a-z][A-Z]/.test(from);
  await rewriteAll(project, (text, file) => {
    const code = isWord && isSource(file) ? codeOf(text) : "";
    return text.replaceAll(new RegExp(name, "g"), (found, offset: number) => {
      if (text[offset - 1] === ".") return text.endsWith(`${inPackage}.`, offset) ? to : found;
      // A name such as `Application` is also a word of prose.
      return !isWord || code.startsWith(found, offset) ? to : found;
    });
  });
  await moveAll(project, (path) => path.replace(new RegExp(`${name}(?=\\w*\\.(java|kt)$)`), to));
}

async function rewriteAll(project: Project, rewrite: Rewrite): Promise<void> {
  const poms = await readPoms(project);
  for (const pom of poms) {
    for (const element of descendantsOf(pom.root)) {
      // A group often has the name of a package, and is not one.
      if (childrenOf(element).length > 0 || ["groupId", "artifactId", "module"].includes(element.name))
        continue;
      pom.setText(element, rewrite(element.text.trim(), pom.file));
    }
    await pom.save();
  }
  for (const file of await project.getFiles()) {
    if (poms.some((pom) => pom.file.path === file.path) || (await file.isBinary())) continue;
    const before = await file.getContent();
    const after = rewrite(before, file);
    if (after !== before) await file.setContent(after);
  }
}

/** All leave before any arrives, since one's new path may be another's old one. */
async function moveAll(project: Project, pathOf: (path: string) => string): Promise<void> {
  const moves = (await project.getFiles()).map(({ path }) => path).filter((path) => pathOf(path) !== path);
  for (const path of moves) await project.moveFile(path, `${path}.moving`);
  for (const path of moves) {
    if (await project.hasFile(pathOf(path))) {
      throw new SdmError("conflict", `The seed already has ${pathOf(path)}. Choose another name.`);
    }
    await project.moveFile(`${path}.moving`, pathOf(path));
  }
}
