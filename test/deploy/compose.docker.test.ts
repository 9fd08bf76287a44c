import { expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { s3FromEnvironment } from "../../src/hub/blobs/s3-settings.js";
import { parseTrustedProxies } from "../../src/hub/http/proxies.js";
import { findProgram } from "../services/service.js";
import { optionsOf } from "./command-line.js";

const compose = findProgram("docker-compose", {
  variable: "TEST_COMPOSE_BIN",
  howToInstall: "docker-compose from conda-forge, or brew install docker-compose",
});

/** Needs no engine. */
const configWith = (env: Record<string, string>) =>
  JSON.parse(
    execFileSync(compose, ["--file=deploy/compose.yaml", "--env-file=/dev/null", "config", "--format=json"], {
      env,
      encoding: "utf8",
      stdio: "pipe",
    }),
  );

const settings = {
  POSTGRES_PASSWORD: "made-up-password",
  BUCKET_PASSWORD: "made-up-bucket-password",
  SDM_ADMIN_KEY: "made-up-admin-key",
  SDM_ENCRYPTION_KEY: "made-up-encryption-key",
  SDM_PUBLIC_URL: "https://sdm.example.com",
};

test("Compose takes the file, whose hubs share all but their folders, and whose machines get nothing of theirs", () => {
  const { services, networks } = configWith(settings);
  const { hub, machine, database, bucket, proxy } = services;
  expect(optionsOf(hub.command).host).toBe("0.0.0.0");
  expect([hub.deploy.replicas, hub.volumes.map(({ source }) => source)]).toEqual([2, [undefined]]);
  expect(s3FromEnvironment(hub.environment)).toMatchObject({
    bucketUrl: "http://bucket:8333/sdm",
    secretAccessKey: bucket.environment.AWS_SECRET_ACCESS_KEY,
  });
  expect(optionsOf(machine.command)).toMatchObject({ hub: "http://hub:2866", grace: 600 });
  expect(machine.stop_grace_period).toBe("10m30s");
  expect(parseTrustedProxies(hub.environment.SDM_TRUSTED_PROXIES)).toEqual([
    networks.proxy.ipam.config[0].subnet,
  ]);
  expect(JSON.stringify(machine)).not.toContain("made-up");
  for (const network of Object.keys(machine.networks)) {
    expect({ ...database.networks, ...bucket.networks, ...proxy.networks }).not.toHaveProperty(network);
  }
  expect(Object.keys(services).filter((name) => services[name].ports)).toEqual(["proxy"]);
});

test.each(Object.keys(settings))("it has no default for %s", (name) => {
  expect(() => configWith({ ...settings, [name]: "" })).toThrow(name);
});
