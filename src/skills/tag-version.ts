const NUMBER = /^(0|[1-9]\d{0,14})$/;
const PARTS = /^v?(\d+)\.(\d+)\.(\d+)(?:-([0-9A-Za-z.-]+))?$/;

export interface TagVersion {
  version: string;
  numbers: [major: number, minor: number, patch: number];
  isPrerelease: boolean;
}

/** The semantic version that a tag names, with or without a `v`. Build metadata makes no release. */
export function versionOfTag(tag: string): TagVersion | undefined {
  const [, major = "", minor = "", patch = "", prerelease] = PARTS.exec(tag) ?? [];
  const isIdentifier = (part: string): boolean => NUMBER.test(part) || /\D/.test(part);
  if (![major, minor, patch].every((part) => NUMBER.test(part))) return undefined;
  if (prerelease?.split(".").every(isIdentifier) === false) return undefined;
  return {
    version: tag.replace(/^v/, ""),
    numbers: [Number(major), Number(minor), Number(patch)],
    isPrerelease: prerelease !== undefined,
  };
}

/** Such as `1.01.1` or `v3.2`. Whoever pushed it meant a release, so it is not taken for a name. */
export const isBrokenVersion = (tag: string): boolean => /^v?\d+\.\d/.test(tag) && !versionOfTag(tag);
