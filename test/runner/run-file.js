// Jest gives each test file a sandbox, and loads the product and its libraries into it afresh: two seconds a file.
// This runs Jest's test framework on Node's own modules instead, which a worker loads once.
import { ModernFakeTimers } from "@jest/fake-timers";
import circus from "jest-circus/runner";
import { ModuleMocker } from "jest-mock";
import modules from "node:module";
import { pathToFileURL } from "node:url";
import * as hooks from "./module-hooks.js";

const require = modules.createRequire(import.meta.url);
const runInCircus = circus.default ?? circus;

if (modules.registerHooks) modules.registerHooks({ ...hooks });
else modules.register("./module-hooks.js", import.meta.url);
process.setSourceMapsEnabled(true);

let files = 0;

export default async function runFile(globalConfig, config, environment, sandbox, path, sendMessage) {
  // Users run `open-sdm/testing` in the sandbox, so its tests do too.
  if (path.startsWith(`${config.rootDir}/test/testing/`)) {
    return runInCircus(globalConfig, config, environment, sandbox, path, sendMessage);
  }

  // Jest's stack traces know only the sandbox's source maps.
  delete Error.prepareStackTrace;
  const jest = jestObject(config);
  const runtime = {
    requireInternalModule: requireAfresh,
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
  }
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

/** The framework keeps one file's tests in its module and in globals. */
function requireAfresh(path) {
  for (const name of ["EVENT_HANDLERS", "TEST_TIMEOUT_SYMBOL"]) delete globalThis[Symbol.for(name)];
  delete require.cache[path];
  return require(path);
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
