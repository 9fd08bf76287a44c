const ALLOWED = new Set(
  [
    "PATH HOME USER LOGNAME SHELL TERM TZ LANG LANGUAGE TMPDIR TMP TEMP",
    "XDG_CACHE_HOME XDG_CONFIG_HOME XDG_DATA_HOME XDG_RUNTIME_DIR",
    "HTTP_PROXY HTTPS_PROXY ALL_PROXY NO_PROXY http_proxy https_proxy all_proxy no_proxy",
    "SSL_CERT_FILE SSL_CERT_DIR NODE_EXTRA_CA_CERTS REQUESTS_CA_BUNDLE CURL_CA_BUNDLE GIT_SSL_CAINFO",
    "JAVA_HOME M2_HOME MAVEN_HOME GRADLE_HOME GRADLE_USER_HOME ANDROID_HOME ANDROID_SDK_ROOT",
    "GOROOT GOPATH GOCACHE GOMODCACHE CARGO_HOME RUSTUP_HOME DOTNET_ROOT GEM_HOME GEM_PATH RBENV_ROOT",
    "NVM_DIR VOLTA_HOME PNPM_HOME COREPACK_HOME PYENV_ROOT VIRTUAL_ENV CONDA_PREFIX ASDF_DIR ASDF_DATA_DIR",
    "LD_LIBRARY_PATH PKG_CONFIG_PATH DEVELOPER_DIR SDKROOT GIT_EXEC_PATH",
  ].flatMap((names) => names.split(" ")),
);

/** What builds need from this process's environment: where tools are, locale, proxies and certificates. */
export function cleanEnvironment(): Record<string, string> {
  const environment: Record<string, string> = {};
  for (const name of Object.keys(process.env)) {
    const value = ALLOWED.has(name) || name.startsWith("LC_") ? process.env[name] : undefined;
    if (value !== undefined) environment[name] = value;
  }
  return environment;
}
