import * as z from "zod";
import { insidePath } from "./archive/paths.js";

const classifier = z
  .string()
  .max(200)
  .regex(/^\P{Cc}+$/u, "must be one line of text");

const INSIDE = 'must be a path from the top of the working copy, such as "dist", and not in .git';
const isInside = (path: string): boolean => path !== "" && insidePath(path) !== undefined;
const directory = z.string().max(1000).refine(isInside, INSIDE);
const glob = z
  .string()
  .max(1000)
  .refine((text) => text.startsWith("!") || isInside(text), INSIDE);
const globs = z.union([glob, z.array(glob).min(1).max(100)], "must be a glob or a list of globs");

const pattern = z
  .strictObject({ directory: directory.optional(), globPattern: globs.optional() })
  .refine(
    (given) => "directory" in given !== "globPattern" in given && (given.directory ?? given.globPattern),
    "must be { directory } or { globPattern }",
  );

const cache = z.strictObject({
  classifier,
  pattern,
  keyFiles: globs,
  key: z.string().max(1000).optional(),
  reuseOlder: z.boolean().optional(),
});

export const fileDetailsShape = {
  input: z
    .array(z.union([classifier, z.object({ classifier })], "must be a classifier or { classifier }"))
    .max(50),
  output: z.array(z.strictObject({ classifier, pattern })).max(50),
  cache: z.array(cache).max(20),
};
