import { RugFile } from "./file.js";
import {
  childOf,
  escapeXml,
  parseXml,
  textIn,
  withChild,
  withInner,
  without,
  type XmlElement,
} from "./xml.js";

const DEPENDENCIES = ["dependencies"];
const MANAGED = ["dependencyManagement", "dependencies"];
const PLUGINS = ["build", "plugins"];

/** Each has a getter, such as `groupId()`, and a setter, such as `setGroupId(value)`. */
const FIELDS = {
  groupId: ["groupId"],
  artifactId: ["artifactId"],
  version: ["version"],
  packaging: ["packaging"],
  projectName: ["name"],
  description: ["description"],
  parentGroupId: ["parent", "groupId"],
  parentArtifactId: ["parent", "artifactId"],
  parentVersion: ["parent", "version"],
};

/** Rug's `Pom`: edits a pom.xml and keeps its comments and layout. */
export class Pom extends RugFile {
  static {
    for (const [field, path] of Object.entries(FIELDS)) {
      Object.assign(this.prototype, {
        [field](this: Pom) {
          return textIn(this.#find(path));
        },
        [`set${field.charAt(0).toUpperCase()}${field.slice(1)}`](this: Pom, value: string) {
          this.#set(path, value);
        },
      });
    }
  }

  property(name: string): string {
    return textIn(this.#find(["properties", name]));
  }

  addOrReplaceProperty(name: string, value: string): void {
    this.#set(["properties", name], value);
  }

  removeProperty(name: string): void {
    this.#remove(this.#find(["properties", name]));
  }

  isDependencyPresent(group: string, artifact: string): boolean {
    return this.#listed(DEPENDENCIES, group, artifact) !== undefined;
  }

  dependencyVersion(group: string, artifact: string): string {
    return textIn(childOf(this.#listed(DEPENDENCIES, group, artifact), "version"));
  }

  addOrReplaceDependency(group: string, artifact: string): void {
    if (this.isDependencyPresent(group, artifact)) return;
    const fields = `\t<groupId>${escapeXml(group)}</groupId>\n\t<artifactId>${escapeXml(artifact)}</artifactId>`;
    this.#append(DEPENDENCIES, `<dependency>\n${fields}\n</dependency>`);
  }

  addOrReplaceDependencyOfVersion(group: string, artifact: string, version: string): void {
    this.#setInDependency(group, artifact, "version", version);
  }

  addOrReplaceDependencyOfScope(group: string, artifact: string, scope: string): void {
    this.#setInDependency(group, artifact, "scope", scope);
  }

  removeDependency(group: string, artifact: string): void {
    this.#remove(this.#listed(DEPENDENCIES, group, artifact));
  }

  addOrReplaceDependencyManagementDependency(group: string, artifact: string, xml: string): void {
    this.#putListed(MANAGED, group, artifact, xml);
  }

  addOrReplaceBuildPlugin(group: string, artifact: string, xml: string): void {
    this.#putListed(PLUGINS, group, artifact, xml);
  }

  #find(path: string[]): XmlElement | undefined {
    return childOf(parseXml(this.content, this.path), ...path);
  }

  #ensure(path: string[]): XmlElement {
    const found = this.#find(path);
    if (found) return found;
    const name = path.at(-1) ?? "";
    if (!/^[a-z_][\w.-]*$/i.test(name))
      throw new Error(`"${name}" cannot be the name of an element in ${this.path}.`);
    this.#append(path.slice(0, -1), `<${name}/>`);
    return this.#ensure(path);
  }

  #append(path: string[], xml: string): void {
    const parent = this.#ensure(path);
    this.setContent(withChild(this.content, parent, xml));
  }

  #set(path: string[], value: string): void {
    const element = this.#ensure(path);
    this.setContent(withInner(this.content, element, escapeXml(value)));
  }

  #remove(element: XmlElement | undefined): void {
    if (element) this.setContent(without(this.content, element));
  }

  #listed(path: string[], group: string, artifact: string): XmlElement | undefined {
    return this.#find(path)?.children.find(
      (each) =>
        textIn(childOf(each, "groupId")) === group && textIn(childOf(each, "artifactId")) === artifact,
    );
  }

  #putListed(path: string[], group: string, artifact: string, xml: string): void {
    const { inner } = parseXml(xml, `The XML given for ${group}:${artifact}`);
    const old = this.#listed(path, group, artifact);
    const squeezed = (text: string): string => text.replace(/\s+/g, "");
    if (!old) this.#append(path, xml.trim());
    else if (squeezed(old.inner) !== squeezed(inner)) this.setContent(withInner(this.content, old, inner));
  }

  #setInDependency(group: string, artifact: string, name: string, value: string): void {
    this.addOrReplaceDependency(group, artifact);
    const dependency = this.#listed(DEPENDENCIES, group, artifact);
    const [field, text] = [childOf(dependency, name), escapeXml(value)];
    if (field) this.setContent(withInner(this.content, field, text));
    else if (dependency) this.setContent(withChild(this.content, dependency, `<${name}>${text}</${name}>`));
  }
}
