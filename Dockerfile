# A hub and a machine in one container:
#
#   docker build -t open-sdm .
#   docker run -p 127.0.0.1:2866:2866 -v sdm-data:/sdm/.sdm -v "$PWD/atomist.config.ts:/sdm/atomist.config.ts:ro" open-sdm
#
# Words after the image's name go to `sdm`. Goals run in this container, so add the tools that they need in
# an image built FROM this one.
ARG NODE_IMAGE=node:24-bookworm-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /build
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM ${NODE_IMAGE}
RUN apt-get update \
  && apt-get install -y --no-install-recommends ca-certificates git openssh-client tini \
  && rm -rf /var/lib/apt/lists/*
COPY --from=build /build/node_modules /opt/open-sdm/node_modules
COPY --from=build /build/dist /opt/open-sdm/dist
COPY --from=build /build/graphql /opt/open-sdm/graphql
COPY --from=build /build/package.json /build/atomist.config.ts /build/LICENSE /opt/open-sdm/
RUN ln -s /opt/open-sdm/dist/cli/main.js /usr/local/bin/sdm \
  && install -d -o node -g node /sdm /sdm/.sdm \
  && cp /opt/open-sdm/atomist.config.ts /sdm/

# The user `node`, by number so that Kubernetes can tell it is not root.
USER 1000:1000
WORKDIR /sdm
VOLUME /sdm/.sdm
EXPOSE 2866

# A machine that joins with `start --hub URL` opens no port: run that with --no-healthcheck.
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s \
  CMD ["node", "-e", "fetch('http://127.0.0.1:2866/health').then((r) => process.exit(r.ok ? 0 : 1), () => process.exit(1))"]

# tini reaps the processes that goals leave behind, and passes signals on.
ENTRYPOINT ["tini", "--", "sdm"]
CMD ["start", "--host", "0.0.0.0"]
