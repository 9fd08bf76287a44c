import { AwsClient } from "aws4fetch";
import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram, freePort, serviceHome } from "./service.js";

export async function startSeaweedFs(defer) {
  const weed = findProgram("weed", {
    variable: "TEST_SEAWEEDFS_BIN",
    howToInstall: "seaweedfs from conda-forge, or brew install seaweedfs",
  });
  const home = serviceHome("seaweedfs", defer);
  const [accessKey, secretKey] = ["tester", randomBytes(16).toString("hex")];
  const identities = [{ name: "tester", credentials: [{ accessKey, secretKey }], actions: ["Admin"] }];
  writeFileSync(join(home.dir, "s3.json"), JSON.stringify({ identities }));

  const ports = {};
  for (const part of ["master", "volume", "filer", "s3"]) {
    for (const flag of [`-${part}.port`, `-${part}.port.grpc`]) ports[flag] = await freePort();
  }
  const flags = {
    ...ports,
    "-ip": "127.0.0.1",
    "-ip.bind": "127.0.0.1",
    "-dir": home.dir,
    "-master.peers": "none",
    "-master.volumeSizeLimitMB": 256,
    "-volume.max": 32,
    "-volume.minFreeSpace": 0,
    "-filer.localSocket": join(home.dir, "filer.sock"),
    "-s3": true,
    "-s3.config": "s3.json",
    "-s3.localSocket": join(home.dir, "s3.sock"),
    "-s3.port.iceberg": 0,
  };
  const bucket = `http://127.0.0.1:${ports["-s3.port"]}/sdm`;
  const client = new AwsClient({
    accessKeyId: accessKey,
    secretAccessKey: secretKey,
    service: "s3",
    retries: 0,
  });
  await home.serve(weed, ["server", ...Object.entries(flags).map(([flag, value]) => `${flag}=${value}`)], {
    async isReady() {
      await client.fetch(bucket, { method: "PUT" });
      // Large enough to need a volume, which is the last part to be ready.
      return (await client.fetch(`${bucket}/ready`, { method: "PUT", body: randomBytes(100_000) })).ok;
    },
    stopSignal: "SIGKILL",
  });
  return { TEST_S3_URL: bucket, TEST_S3_KEY: accessKey, TEST_S3_SECRET: secretKey };
}
