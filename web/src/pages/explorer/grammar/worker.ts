import type { Draft } from "../draft.js";
import { explore } from "./explore.js";

onmessage = ({ data }: MessageEvent<{ draft: Draft; chosen: number }>) => {
  // The time that this script took to load is not the grammar's fault.
  postMessage("started");
  postMessage(explore(data.draft, data.chosen));
};
