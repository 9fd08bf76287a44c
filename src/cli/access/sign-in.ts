import { hubRoute, codeOfStatus, unreachable } from "../../client/hub-http.js";
import { SESSION_PATH } from "../../protocol/web.js";
import { SdmError } from "../../support/errors.js";
import { printJson } from "../print/json.js";
import { plain, print, remark } from "../print/output.js";
import { locateHub, type HubOptions } from "../remote/find-hub.js";

export async function printSignInLink(options: HubOptions): Promise<void> {
  const { hubUrl, apiKey } = locateHub(options);
  const route = hubRoute(hubUrl, `${SESSION_PATH.slice(1)}/links`, apiKey);
  const answer = await fetch(route.url, { method: "POST", headers: route.headers }).catch(
    (error: unknown) => {
      throw unreachable(hubUrl, error);
    },
  );
  const { url, message } = (await answer.json().catch(() => ({}))) as { url?: string; message?: string };
  if (!url) throw new SdmError(codeOfStatus(answer.status), message ?? `The hub answered ${answer.status}.`);
  if (options.json) return printJson({ url });
  print(plain(url));
  remark("It signs one browser in, with the role of your key, within 15 minutes.");
}
