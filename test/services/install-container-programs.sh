# What the container suites need. For .ci/run, after .ci/install-programs.sh.

DOCKER_VERSION=29
KUBERNETES_VERSION=1.34

install_docker_client() {
  [ -n "${TEST_DOCKER_BIN:-}" ] && return
  command -v docker >/dev/null && return
  install_from_conda_forge "docker-$DOCKER_VERSION" "docker-cli=$DOCKER_VERSION" &&
    export TEST_DOCKER_BIN="$cache/docker-$DOCKER_VERSION/bin/docker"
}

install_kubernetes() {
  [ -n "${TEST_KUBE_APISERVER_BIN:-}" ] && return
  command -v kube-apiserver >/dev/null && return
  install_from_conda_forge "kubernetes-$KUBERNETES_VERSION" "kubernetes-server=$KUBERNETES_VERSION" etcd &&
    export TEST_KUBE_APISERVER_BIN="$cache/kubernetes-$KUBERNETES_VERSION/bin/kube-apiserver"
}
