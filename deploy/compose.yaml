# PostgreSQL, a bucket, two hubs behind nginx, and two machines on one host. See docs/hosting.md.
name: open-sdm

x-sdm: &sdm
  image: open-sdm
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-bucket-key: &bucket-key
  AWS_ACCESS_KEY_ID: sdm
  AWS_SECRET_ACCESS_KEY: ${BUCKET_PASSWORD:?put it in .env, as docs/deploy.md says}

services:
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: sdm
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?put it in .env, as docs/hosting.md says}
    volumes: ["database:/var/lib/postgresql/data"]
    networks: [storage]
    healthcheck:
      # Over TCP, since the server that the first start runs for a moment has only a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, sdm]
      interval: 5s
      start_period: 60s

  bucket:
    image: chrislusf/seaweedfs:4.18
    restart: unless-stopped
    # Only its S3 port asks for a key, so the others stay on loopback.
    command:
      - server
      - -ip=127.0.0.1
      - -ip.bind=127.0.0.1
      - -master.peers=none
      - -master.volumePreallocate=false
      - -s3
      - -s3.ip.bind=0.0.0.0
      - -s3.port.iceberg=0
    environment: *bucket-key
    volumes: ["bucket:/data"]
    networks: [storage]
    healthcheck:
      # It also makes the bucket, the first time.
      test: echo s3.bucket.list | weed shell | grep -qw sdm || { echo s3.bucket.create -name sdm | weed shell; false; }
      interval: 10s
      start_period: 60s

  # Each has a volume of its own, which holds only mirrors.
  hub:
    <<: *sdm
    command: [hub, --host, 0.0.0.0]
    environment:
      <<: *bucket-key
      SDM_API_KEY: ${SDM_ADMIN_KEY:?put it in .env, as docs/deploy.md says}
      SDM_PUBLIC_URL: ${SDM_PUBLIC_URL:?put it in .env, as docs/hosting.md says}
      SDM_ENCRYPTION_KEY: ${SDM_ENCRYPTION_KEY:?put it in .env, as docs/hosting.md says}
      SDM_DATABASE_URL: postgres://sdm:${POSTGRES_PASSWORD}@database/sdm
      SDM_S3_URL: http://bucket:8333/sdm
      SDM_TRUSTED_PROXIES: 172.28.66.0/24
      SLACK_BOT_TOKEN: ${SLACK_BOT_TOKEN:-}
      SLACK_APP_TOKEN: ${SLACK_APP_TOKEN:-}
    read_only: true
    tmpfs: [/tmp]
    volumes: [/sdm/.sdm]
    networks: [storage, proxy, machines]
    deploy: { replicas: 2 }
    mem_limit: 1g
    stop_grace_period: 45s
    depends_on:
      database: { condition: service_healthy }
      bucket: { condition: service_healthy }

  proxy:
    image: nginx:1.28
    restart: unless-stopped
    ports: ["443:443"]
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
      - ./tls:/etc/nginx/tls:ro
    networks: [proxy]
    depends_on:
      # nginx looks the hubs' addresses up only when it starts.
      hub: { condition: service_healthy, restart: true }

  # Goals run here, so it has no way to the database or the bucket, and none of the hubs' keys or files.
  machine:
    <<: *sdm
    command: [start, --hub, "http://hub:2866", --config, /etc/sdm/atomist.config.ts, --grace, "600"]
    environment:
      SDM_API_KEY: ${SDM_MACHINE_KEY:-}
    volumes:
      - ./config:/etc/sdm:ro
      - machines:/sdm/.sdm
    networks: [machines]
    deploy: { replicas: 2 }
    healthcheck: { disable: true }
    stop_grace_period: 630s
    depends_on:
      hub: { condition: service_healthy }

networks:
  storage: { internal: true }
  proxy:
    ipam:
      config: [{ subnet: 172.28.66.0/24 }]
  machines: {}

volumes:
  database: {}
  bucket: {}
  machines: {}
