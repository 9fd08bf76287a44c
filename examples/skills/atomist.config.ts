import { configure } from "open-sdm";
// Once it is in a registry and installed, this is `from "@acme/required-files"`.
import { requiredFiles } from "./required-files/index.js";

export const configuration = configure((sdm) => sdm.addSkills(requiredFiles), { name: "skills" });
