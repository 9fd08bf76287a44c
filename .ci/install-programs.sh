# The programs that the test suites need. Each function does nothing if its program is already here.

COMPOSE_VERSION=5
DOCKER_VERSION=29
GITEA_VERSION=1.25
KUBERNETES_VERSION=1.34
SEAWEEDFS_VERSION=4.18

# Not under $HOME: for root the servers run as nobody, who cannot enter root's home.
cache=${CI_CACHE_DIR:-/var/tmp/open-sdm-ci-$(id -u)}

install_from_debian() {
  local as_root=(env DEBIAN_FRONTEND=noninteractive)
  if [ "$(id -u)" -ne 0 ]; then as_root=(sudo -n "${as_root[@]}"); fi
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" apt-get install -y -qq --no-install-recommends "$@"
}

# install_from_conda_forge FOLDER PACKAGE...: the folder stays off PATH, as it gets its own git and openssl.
install_from_conda_forge() (
  umask 022
  mkdir -p "$cache"
  if [ ! -O "$cache" ]; then
    echo "$cache belongs to another user. Set CI_CACHE_DIR to a folder of your own." >&2
    return 1
  fi
  [ -e "$cache/$1/installed" ] && return
  rm -rf "${cache:?}/$1"
  micromamba create -y -q -p "$cache/$1" --override-channels -c conda-forge "${@:2}" &&
    touch "$cache/$1/installed"
)

install_postgres() {
  [ -n "${TEST_POSTGRES_BIN:-}" ] && return
  command -v postgres >/dev/null && return
  compgen -G '/usr/lib/postgresql/*/bin/postgres' >/dev/null && return
  install_from_debian postgresql
}

install_gitea() {
  [ -n "${TEST_GITEA_BIN:-}" ] && return
  command -v gitea >/dev/null && return
  install_from_conda_forge "gitea-$GITEA_VERSION" "gitea=$GITEA_VERSION" &&
    export TEST_GITEA_BIN="$cache/gitea-$GITEA_VERSION/bin/gitea"
}

install_seaweedfs() {
  [ -n "${TEST_SEAWEEDFS_BIN:-}" ] && return
  command -v weed >/dev/null && return
  install_from_conda_forge "seaweedfs-$SEAWEEDFS_VERSION" "seaweedfs=$SEAWEEDFS_VERSION" &&
    export TEST_SEAWEEDFS_BIN="$cache/seaweedfs-$SEAWEEDFS_VERSION/bin/weed"
}

install_docker_client() {
  [ -n "${TEST_DOCKER_BIN:-}" ] && return
  command -v docker >/dev/null && return
  install_from_conda_forge "docker-$DOCKER_VERSION" "docker-cli=$DOCKER_VERSION" &&
    export TEST_DOCKER_BIN="$cache/docker-$DOCKER_VERSION/bin/docker"
}

install_compose() {
  [ -n "${TEST_COMPOSE_BIN:-}" ] && return
  command -v docker-compose >/dev/null && return
  install_from_conda_forge "compose-$COMPOSE_VERSION" "docker-compose=$COMPOSE_VERSION" &&
    export TEST_COMPOSE_BIN="$cache/compose-$COMPOSE_VERSION/bin/docker-compose"
}

install_kubernetes() {
  [ -n "${TEST_KUBE_APISERVER_BIN:-}" ] && return
  command -v kube-apiserver >/dev/null && return
  install_from_conda_forge "kubernetes-$KUBERNETES_VERSION" "kubernetes-server=$KUBERNETES_VERSION" etcd &&
    export TEST_KUBE_APISERVER_BIN="$cache/kubernetes-$KUBERNETES_VERSION/bin/kube-apiserver"
}

install_java_tools() {
  command -v mvn >/dev/null && command -v checkstyle >/dev/null && return
  install_from_debian maven checkstyle
}

install_bubblewrap() {
  command -v bwrap >/dev/null || install_from_debian bubblewrap
}

install_nginx() {
  [ -n "${TEST_NGINX_BIN:-}" ] && return
  command -v nginx >/dev/null || [ -x /usr/sbin/nginx ] || install_from_debian nginx openssl
}

install_chromium() {
  [ -n "${TEST_CHROMIUM_BIN:-}" ] && return
  command -v chromium >/dev/null || install_from_debian chromium
}
