import { repoTest, type RepoChoice } from "../../protocol/globs.js";
import { matches } from "../secrets/scope.js";
import type { Settings } from "./tables.js";

export const selectsRepo = (choice: RepoChoice, { owner, name }: { owner: string; name: string }): boolean =>
  repoTest(choice)(`${owner}/${name}`);

export const selectsRef = ({ refs }: Pick<Settings, "refs">, name: string): boolean =>
  refs.length === 0 || refs.some((pattern) => matches(pattern, name));
