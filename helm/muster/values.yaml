# These defaults give an evaluation set-up, with PostgreSQL and NATS bundled.
# values-production.yaml uses outside ones.

image:
  # Build it with `make image`, and push or load it where the cluster can find it.
  repository: muster
  # Defaults to the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# Settings of every Deployment. `services` overrides them for one.
defaults:
  replicas: 1
  resources:
    requests: { cpu: 50m, memory: 64Mi }
    limits: { memory: 1Gi }
  # With autoscaling, `replicas` is the least number.
  autoscaling: { enabled: false, maxReplicas: 4, targetCPUUtilization: 70 }
  nodeSelector: {}
  tolerations: []
  podAnnotations: {}
  # More variables, such as OTEL_TRACES_SAMPLER, as in a pod's `env`.
  env: []

services:
  gateway: {}
  catalog: {}
  condition: {}
  personnel: {}
  resource: {}
  task: {}

log: warn
# How long a frozen replica may hold up the others' writes.
stallTimeoutSeconds: 10
# How long a stopping pod goes on serving, so that callers turn away first.
drainDelaySeconds: 5

auth:
  # A Secret with `peer-token` and `access.toml`. Without one, the chart makes one and keeps it, with
  # a token named admin under `admin-token`.
  existingSecret: ""
  # More tokens and certificates for that file, as `muster token create` writes them:
  # erp: { sha256: "...", roles: [resource:write] }
  tokens: {}
  certificates: {}
  oidc: { issuer: "", audience: "", rolesClaim: roles }

tls:
  # A Secret with tls.crt, tls.key and ca.crt, as cert-manager makes. Its certificate has to name each
  # Service. With it, every pod serves TLS, and trusts ca.crt for its peers and for NATS.
  existingSecret: ""
  # Whether the gateway accepts callers' certificates from ca.crt.
  clientCertificates: false

database:
  # An outside PostgreSQL: a Secret with each service's URL, under the service's name.
  existingSecret: ""
  # Whether a service creates its outside database if it is missing.
  create: false

bus:
  # An outside NATS with JetStream: its URL, or a Secret that has it under `url`.
  url: ""
  existingSecret: ""
  prefix: muster

# One pod each, with no failover and no backups.
postgresql:
  enabled: true
  image: postgres:17
  # A Secret with the password under `password`. Without one, the chart makes one and keeps it.
  existingSecret: ""
  storage: 8Gi
  storageClass: ""
  resources:
    requests: { cpu: 100m, memory: 256Mi }
    limits: { memory: 1Gi }

nats:
  enabled: true
  image: nats:2.11
  storage: 4Gi
  storageClass: ""
  resources:
    requests: { cpu: 50m, memory: 64Mi }
    limits: { memory: 512Mi }

telemetry:
  # Where to send OTLP, such as http://collector:4318. Empty sends nothing.
  otlpEndpoint: ""
  # These two need the Prometheus Operator.
  serviceMonitor: false
  prometheusRule: false
  # Labels by which Prometheus selects them.
  labels: {}

networkPolicy:
  enabled: true
  # Who may call the gateway, as NetworkPolicy peers. Empty is this namespace.
  gatewayFrom: []
  # Who else may reach the services' port, to scrape /metrics.
  metricsFrom: []
  # Who else may reach the bundled NATS.
  busFrom: []

ingress:
  enabled: false
  className: ""
  host: ""
  tlsSecret: ""
  # gRPC needs the controller's own setting, such as nginx.ingress.kubernetes.io/backend-protocol.
  annotations: {}

grpcRoute:
  enabled: false
  parentRefs: []
  hostnames: []
