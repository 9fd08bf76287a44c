import { access } from "./access.js";
import { builds } from "./builds.js";
import { campaigns } from "./campaigns.js";
import { chat } from "./chat.js";
import { commands } from "./commands.js";
import { customEvents } from "./custom-events.js";
import { deploys } from "./deploys.js";
import { forges } from "./forges.js";
import { goals } from "./goals.js";
import { ingest } from "./ingest.js";
import { issues } from "./issues.js";
import { machines } from "./machines.js";
import { outbox } from "./outbox.js";
import { pushes } from "./pushes.js";
import { repos } from "./repos.js";
import { skills } from "./skills.js";
import { store } from "./store.js";

/** Each column is explained in the `tables.ts` of its feature. */
export const firstTables = [
  access,
  builds,
  campaigns,
  chat,
  commands,
  customEvents,
  deploys,
  forges,
  goals,
  ingest,
  issues,
  machines,
  outbox,
  pushes,
  repos,
  skills,
  store,
].join("");
