// Jest gives each test file a sandbox, and loads the product and its libraries into it afresh: two seconds a file.
// This runs Jest's test framework on Node's own modules instead, which a worker loads once.
import { ModernFakeTimers } from "@jest/fake-timers";
import circus from "jest-circus/runner";
import { ModuleMocker } from "jest-mock";
import asyncHooks from "node:async_hooks";
import modules from "node:module";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import * as hooks from "./module-hooks.js";

const require = modules.createRequire(import.meta.url);
const runInCircus = circus.default ?? circus;

if (modules.registerHooks) modules.registerHooks({ ...hooks });
else modules.register("./module-hooks.js", import.meta.url);
process.setSourceMapsEnabled(true);

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");
// It was meant for this worker, not for the programs under test.
delete process.env.MALLOC_MMAP_THRESHOLD_;

const GROWTH_BYTES = 32 * 2 ** 20;
let collectedAt = 0;
let files = 0;

export default async function runFile(globalConfig, config, environment, sandbox, path, sendMessage) {
  // Users run `open-sdm/testing` in the sandbox, so its tests do too.
  if (path.endsWith("/test/testing/test-machine.test.ts")) {
    return runInCircus(globalConfig, config, environment, sandbox, path, sendMessage);
  }

  // Jest's stack traces know only the sandbox's source maps.
  delete Error.prepareStackTrace;
  const jest = jestObject(config);
  const runtime = {
    requireInternalModule: requireFramework,
    requireModule: require,
    setGlobalsForRuntime: (globals) => (globalThis[Symbol.for("test:globals")] = { ...globals, jest }),
    unstable_shouldLoadAsEsm: () => true,
    unstable_importModule: (file) => import(`${pathToFileURL(file)}?${++files}`),
    enterTestCode() {},
    leaveTestCode() {},
  };
  const restoreProcess = rememberProcess();
  try {
    return await runInCircus(globalConfig, config, environment, runtime, path, sendMessage);
  } finally {
    jest.restoreAllMocks();
    jest.useRealTimers();
    restoreProcess();
    collectIfGrown();
  }
}

/** Closed stores hold native memory until a collection, and starting a process costs in proportion to that. */
function collectIfGrown() {
  if (process.memoryUsage.rss() < collectedAt + GROWTH_BYTES) return;
  collectGarbage();
  collectedAt = process.memoryUsage.rss();
}

/** The part of `jest` that has a meaning without a sandbox. */
function jestObject(config) {
  const mocker = new ModuleMocker(globalThis);
  const timers = new ModernFakeTimers({ global: globalThis, config });
  const methods = (object, ...names) =>
    Object.fromEntries(names.map((name) => [name, object[name].bind(object)]));
  return {
    ...methods(mocker, "fn", "spyOn", "replaceProperty", "restoreAllMocks"),
    ...methods(
      timers,
      "useFakeTimers",
      "useRealTimers",
      "setSystemTime",
      "advanceTimersByTime",
      "advanceTimersByTimeAsync",
    ),
    setTimeout: (ms) => (globalThis[Symbol.for("TEST_TIMEOUT_SYMBOL")] = ms),
  };
}

class NoStorage {
  run = (_store, callback) => callback();
  getStore() {}
}

/** The framework keeps one file's tests in its module and in globals. */
function requireFramework(path) {
  for (const key of Object.getOwnPropertySymbols(globalThis)) {
    if (/^(EVENT_HANDLERS|TEST_TIMEOUT_SYMBOL|JEST_STATE_SYMBOL)$/.test(key.description))
      delete globalThis[key];
  }
  delete require.cache[path];
  // It would follow every promise to know whose a stray error is, which costs a seventh of a hub's test.
  // Without that, such an error fails the file instead of one test. Newer Nodes, where it is cheap, refuse.
  const { AsyncLocalStorage } = asyncHooks;
  Reflect.set(asyncHooks, "AsyncLocalStorage", NoStorage);
  try {
    return require(path);
  } finally {
    Reflect.set(asyncHooks, "AsyncLocalStorage", AsyncLocalStorage);
  }
}

/** Returns a function that undoes what a test file may have done to this process. */
function rememberProcess() {
  const { env, exitCode } = process;
  const variables = { ...env };
  return () => {
    for (const name of Object.keys(env)) if (!(name in variables)) delete env[name];
    Object.assign(process, { env: Object.assign(env, variables), exitCode });
  };
}
