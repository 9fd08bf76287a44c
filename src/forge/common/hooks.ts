import * as z from "zod";
import { all, type Rest } from "../rest.js";

const hookShape = z.object({ id: z.number(), config: z.object({ url: z.string().optional() }) });

/** The ids of the webhooks to this address. `place` is the API of whatever has them. */
export async function hooksTo(place: Rest, url: string): Promise<number[]> {
  const hooks = await all(place.list("/hooks", hookShape));
  return hooks.filter(({ config }) => config.url === url).map(({ id }) => id);
}

export async function deleteHooks(place: Rest, ids: number[]): Promise<void> {
  for (const id of ids) await place.write("DELETE", `/hooks/${id}`);
}
