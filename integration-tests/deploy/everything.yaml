# Every optional part of the chart, on top of values-production.yaml.
telemetry:
  otlpEndpoint: http://collector:4318
  serviceMonitor: true
  prometheusRule: true
  labels: { release: prometheus }
networkPolicy:
  gatewayFrom: [{ namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: ingress } } }]
  metricsFrom: [{ namespaceSelector: { matchLabels: { kubernetes.io/metadata.name: monitoring } } }]
ingress: { enabled: true, className: nginx, host: muster.example.com, tlsSecret: muster-tls }
grpcRoute: { enabled: true, parentRefs: [{ name: public }], hostnames: [grpc.example.com] }
services:
  task:
    nodeSelector: { disk: ssd }
    env: [{ name: OTEL_TRACES_SAMPLER, value: parentbased_always_off }]
auth:
  existingSecret: muster-access
  oidc: { issuer: https://login.example.com, audience: muster }
tls: { existingSecret: muster-pods-tls, clientCertificates: true }
