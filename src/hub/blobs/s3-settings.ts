import { SdmError } from "../../support/errors.js";

export interface S3Settings {
  /** Where objects are listed, with no slash at its end. */
  bucketUrl: string;
  /** Empty, or ends with a slash. */
  prefix: string;
  region: string;
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
}

const EXAMPLE = "https://s3.eu-west-1.amazonaws.com/BUCKET, with any folder after it";

/** Undefined unless `SDM_S3_URL` is set. No error repeats a value, which may hold a secret. */
export function s3FromEnvironment(env: Record<string, string | undefined>): S3Settings | undefined {
  const setting = (variable: string): string | undefined => env[variable]?.trim() || undefined;
  const given = setting("SDM_S3_URL");
  if (!given) return undefined;
  const url = URL.canParse(given) ? new URL(given) : undefined;
  const [bucket, ...folders] = url?.pathname.split("/").filter(Boolean) ?? [];
  const isPlain = url && /^https?:$/.test(url.protocol) && !(url.username || url.password || url.search);
  if (!isPlain || !bucket || ![bucket, ...folders].every((name) => /^[\w.-]+$/.test(name))) {
    throw new SdmError("config", `SDM_S3_URL must look like ${EXAMPLE}.`);
  }
  const [accessKeyId, secretAccessKey] = [setting("AWS_ACCESS_KEY_ID"), setting("AWS_SECRET_ACCESS_KEY")];
  if (!accessKeyId || !secretAccessKey) {
    throw new SdmError("config", "SDM_S3_URL needs AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY too.");
  }
  return {
    bucketUrl: `${url.origin}/${bucket}`,
    prefix: folders.map((folder) => `${folder}/`).join(""),
    region: setting("AWS_REGION") ?? /^s3\.([\w-]+)\.amazonaws\.com$/.exec(url.host)?.[1] ?? "us-east-1",
    accessKeyId,
    secretAccessKey,
    sessionToken: setting("AWS_SESSION_TOKEN"),
  };
}
