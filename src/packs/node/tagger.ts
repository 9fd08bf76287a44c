import type { Tagger } from "../../index.js";
import { readManifest } from "./manifest.js";
import { packageManagerOf } from "./package-manager.js";

const TAG_OF_PACKAGE = {
  typescript: "typescript",
  react: "react",
  vue: "vue",
  svelte: "svelte",
  "@angular/core": "angular",
  next: "nextjs",
  express: "express",
  fastify: "fastify",
  "@nestjs/core": "nestjs",
};

/** `nodejs`, the package manager, and well-known dependencies such as `typescript` and `react`. */
export const nodeTagger: Tagger = async (project) => {
  if (!(await project.hasFile("package.json"))) return { tags: [] };
  const { dependencies, devDependencies } = await readManifest(project);
  const used = { ...dependencies, ...devDependencies };
  const known = Object.entries(TAG_OF_PACKAGE).flatMap(([name, tag]) => (name in used ? tag : []));
  const manager = await packageManagerOf(project).catch(() => undefined);
  return { tags: ["nodejs", ...(manager ? [manager.program] : []), ...known] };
};
