import { posix } from "node:path";
import type { Project } from "../../index.js";
import { XmlFile, select, textAt, type XmlElement } from "./xml.js";

export const SPRING_BOOT = "org.springframework.boot";

/** An element, and the POM that it is in. */
export interface Place {
  pom: XmlFile;
  element: XmlElement;
}

/** The top POM and then its modules'. Any other is a fixture, or a project of its own. */
export async function readPoms(project: Project): Promise<XmlFile[]> {
  const poms: XmlFile[] = [];
  const paths = new Set(["pom.xml"]);
  for (const path of paths) {
    const file = await project.getFile(path);
    if (!file) continue;
    const pom = await XmlFile.read(file);
    poms.push(pom);
    for (const { text } of withProfiles(pom, "modules/module")) {
      const module = posix.join(posix.dirname(path), text.trim());
      if (!module.startsWith(".."))
        paths.add(module.endsWith(".xml") ? module : posix.join(module, "pom.xml"));
    }
  }
  return poms;
}

const withProfiles = ({ root }: XmlFile, path: string): XmlElement[] => [
  ...select(root, path),
  ...select(root, `profiles/profile/${path}`),
];

const REFERENCES = [
  "parent",
  "dependencies/dependency",
  "dependencyManagement/dependencies/dependency",
  "build/plugins/plugin",
  "build/pluginManagement/plugins/plugin",
];

/** The elements that name another artifact. */
export const referencesOf = (pom: XmlFile): XmlElement[] =>
  REFERENCES.flatMap((path) => withProfiles(pom, path));

export const springBootReferences = (poms: XmlFile[]): Place[] =>
  poms.flatMap((pom) =>
    referencesOf(pom)
      .filter((element) => textAt(element, "groupId") === SPRING_BOOT)
      .map((element) => ({ pom, element })),
  );

export const propertiesNamed = (poms: XmlFile[], name: string): Place[] =>
  poms.flatMap((pom) => withProfiles(pom, `properties/${name}`).map((element) => ({ pom, element })));

/** Where an element's value is written: in itself, or in the properties that its `${...}` leads to. */
export function definitionsOf(place: Place, poms: XmlFile[], followed: string[] = []): Place[] {
  const name = /^\$\{(.+)\}$/.exec(place.element.text.trim())?.[1];
  if (name === undefined) return [place];
  if (followed.includes(name)) return [];
  return propertiesNamed(poms, name).flatMap((property) =>
    definitionsOf(property, poms, [...followed, name]),
  );
}
