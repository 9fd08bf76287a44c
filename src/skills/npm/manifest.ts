import * as z from "zod";
import { SdmError } from "../../index.js";

const manifest = z.looseObject({
  name: z.string().optional(),
  version: z.string().optional(),
  private: z.unknown().optional(),
  scripts: z.record(z.string(), z.unknown()).optional(),
  publishConfig: z.record(z.string(), z.unknown()).optional(),
});

export type Manifest = z.infer<typeof manifest>;

export function parseFile<Shape>(name: string, shape: z.ZodType<Shape>, text: string): Shape {
  try {
    return shape.parse(JSON.parse(text.replace(/^\uFEFF/, "")));
  } catch (cause) {
    const reason = cause instanceof z.ZodError ? z.prettifyError(cause) : (cause as Error).message;
    throw new SdmError("invalid", `Cannot read ${name}: ${reason}`, { cause });
  }
}

export const parseManifest = (text: string): Manifest => parseFile("package.json", manifest, text);
