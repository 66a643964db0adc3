# The whole cluster on one machine. `make up` builds and starts it, through the script
# `compose`, which makes its secrets.
# Only the gateway is published, and only on the loopback address.

x-muster: &muster
  image: ${MUSTER_IMAGE:-muster:local}
  restart: unless-stopped
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 20s
  environment:
    MUSTER_PEER: "catalog=http://catalog:7410,condition=http://condition:7410,\
      personnel=http://personnel:7410,resource=http://resource:7410,task=http://task:7410"
    MUSTER_DATABASE_URL: postgres://muster@postgres/muster_{service}
    MUSTER_CREATE_DATABASE: "true"
    MUSTER_NATS_URL: nats://muster@nats:4222
    MUSTER_NATS_PASSWORD: ${NATS_PASSWORD:?run deploy/compose}
    MUSTER_PEER_TOKEN: ${MUSTER_PEER_TOKEN:?run deploy/compose}
    PGPASSWORD: ${POSTGRES_PASSWORD:?run deploy/compose}
    OTEL_EXPORTER_OTLP_ENDPOINT: ${OTEL_EXPORTER_OTLP_ENDPOINT:-}

services:
  gateway:
    <<: *muster
    command: [serve, --service, gateway, --access-file, /etc/muster/access.toml]
    volumes: ["${MUSTER_SECRETS}/access:/etc/muster:ro"]
    ports: ["127.0.0.1:${MUSTER_PORT:-7410}:7410"]
  catalog:
    <<: *muster
    command: [serve, --service, catalog]
  condition:
    <<: *muster
    command: [serve, --service, condition]
  personnel:
    <<: *muster
    command: [serve, --service, personnel]
  resource:
    <<: *muster
    command: [serve, --service, resource]
  task:
    <<: *muster
    command: [serve, --service, task]

  postgres:
    image: ${POSTGRES_IMAGE:-postgres:17}
    restart: unless-stopped
    environment:
      POSTGRES_USER: muster
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?run deploy/compose}
    volumes: ["postgres:/var/lib/postgresql/data"]

  nats:
    image: ${NATS_IMAGE:-nats:2.11}
    restart: unless-stopped
    command: [--jetstream, --store_dir, /data, --user, muster, --pass, "${NATS_PASSWORD}"]
    volumes: ["nats:/data"]

  # Start it with `--profile telemetry`, and OTEL_EXPORTER_OTLP_ENDPOINT=http://collector:4318.
  collector:
    image: ${COLLECTOR_IMAGE:-otel/opentelemetry-collector:0.120.0}
    profiles: [telemetry]
    volumes: ["./collector.yaml:/etc/otelcol/config.yaml:ro"]

volumes:
  postgres:
  nats:
