import { z } from "zod";

export const fileDetailsShape = { input: z.array(z.unknown()), output: z.array(z.unknown()) };
