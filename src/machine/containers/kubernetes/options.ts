import * as z from "zod";
import { parseSettings } from "../../parse-settings.js";

export interface KubernetesOptions {
  /** An image with `sdm` and git, of the machine's version, for a Pod's first and last step. Default: `SDM_JOB_IMAGE`. */
  image?: string;
  /** The hub as Pods reach it. Default: `SDM_JOB_HUB_URL`, else the address that the machine uses. */
  hubUrl?: string;
  /** Default: `SDM_JOB_NAMESPACE`, else the machine's own. */
  namespace?: string;
  /** A file. Default: `KUBECONFIG`, else `~/.kube/config`, else the machine's service account. */
  kubeconfig?: string;
  /** How long a Pod may wait for a quota, a node or its volumes. Default 600. */
  startTimeoutSeconds?: number;
  /** Fields for the Pod's spec, such as `nodeSelector`, `imagePullSecrets` or `serviceAccountName`. */
  pod?: Record<string, unknown>;
  /** Fields for each of its containers, such as `resources` or `securityContext`. */
  container?: Record<string, unknown>;
}

/** In a Pod, such an address is the Pod itself. */
export const isLoopback = (url: string): boolean =>
  /^(localhost|127\.[\d.]+|0\.0\.0\.0|\[::1?\])$/.test(new URL(url).hostname);

const text = z.string().min(1);

const schema = z
  .strictObject({
    image: text,
    hubUrl: z.url({ protocol: /^https?$/ }),
    namespace: z.string().regex(/^[a-z0-9-]{1,63}$/, "must be the name of a namespace"),
    kubeconfig: text,
    startTimeoutSeconds: z.number().positive().max(86_400),
    pod: z.looseObject({}),
    container: z.looseObject({}),
  })
  .partial();

/** Fills in from the environment, and checks. */
export function settledOptions(given: KubernetesOptions): KubernetesOptions {
  const { SDM_JOB_IMAGE, SDM_JOB_HUB_URL, SDM_JOB_NAMESPACE } = process.env;
  const settled = {
    ...given,
    image: given.image ?? (SDM_JOB_IMAGE || undefined),
    hubUrl: given.hubUrl ?? (SDM_JOB_HUB_URL || undefined),
    namespace: given.namespace ?? (SDM_JOB_NAMESPACE || undefined),
  };
  return parseSettings(schema, settled, "The Kubernetes scheduler");
}
