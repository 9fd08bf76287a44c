import { SdmError, type Project } from "../../index.js";
import { definitionsOf, readPoms, referencesOf } from "./pom.js";
import { select, textAt, type XmlElement, type XmlFile } from "./xml.js";

export interface Coordinates {
  groupId: string;
  artifactId: string;
  version: string;
  description?: string;
}

/** A POM may inherit its group and its version. */
const valueOf = (element: XmlElement, name: string): string | undefined =>
  textAt(element, name) ?? textAt(element, `parent/${name}`);

const keyOf = (element: XmlElement): string =>
  `${valueOf(element, "groupId")}:${textAt(element, "artifactId")}`;

export async function setCoordinates(project: Project, to: Coordinates): Promise<void> {
  await setInPoms(await readPoms(project), to);
  const gradle = { group: to.groupId, version: to.version, "rootProject.name": to.artifactId };
  for (const file of await project.getFiles("{build,settings}.gradle{,.kts}")) {
    for (const [name, value] of Object.entries(gradle)) {
      await file.replace(new RegExp(`(?<=^${name}\\s*=?\\s*["'])[^"'\\s]+`, "m"), value);
    }
  }
}

/** The modules follow the top POM. A parent from elsewhere stays. */
async function setInPoms(poms: XmlFile[], to: Coordinates): Promise<void> {
  const [top] = poms;
  if (!top) return;
  const [artifactId] = select(top.root, "artifactId");
  if (!artifactId) throw new SdmError("config", "The seed's pom.xml has no artifactId.");

  const set = (pom: XmlFile, owner: XmlElement, name: string, value: string): void => {
    for (const element of select(owner, name)) pom.setText(element, value);
  };
  const follow = (pom: XmlFile, owner: XmlElement): void => {
    if (keyOf(owner) === keyOf(top.root)) set(pom, owner, "artifactId", to.artifactId);
    for (const name of ["groupId", "version"] as const) {
      const [element] = select(owner, name);
      if (!element || element.text.trim() !== valueOf(top.root, name)) continue;
      for (const place of definitionsOf({ pom, element }, poms)) place.pom.setText(place.element, to[name]);
    }
  };

  const own = new Set(poms.map(({ root }) => keyOf(root)));
  for (const pom of poms) {
    for (const reference of referencesOf(pom)) if (own.has(keyOf(reference))) follow(pom, reference);
    follow(pom, pom.root);
  }
  for (const name of ["groupId", "version"] as const) {
    if (select(top.root, name).length === 0) top.addAfter(artifactId, name, to[name]);
  }
  set(top, top.root, "name", to.artifactId);
  set(top, top.root, "description", to.description ?? to.artifactId);
  for (const pom of poms) await pom.save();
}
