{{- if eq .Values.postgresql.enabled (ne .Values.database.existingSecret "") }}
{{- fail "choose one database: postgresql.enabled=true, or postgresql.enabled=false with database.existingSecret" }}
{{- end }}
{{- if ne 1 (len (compact (list .Values.nats.enabled .Values.bus.url .Values.bus.existingSecret))) }}
{{- fail "choose one bus: nats.enabled=true, or nats.enabled=false with bus.url or bus.existingSecret" }}
{{- end }}
{{- if and .Values.ingress.enabled (not .Values.ingress.host) }}
{{- fail "ingress.enabled needs ingress.host" }}
{{- end }}
{{- if and .Values.grpcRoute.enabled (not .Values.grpcRoute.parentRefs) }}
{{- fail "grpcRoute.enabled needs grpcRoute.parentRefs" }}
{{- end }}
{{- if and (or .Values.ingress.enabled .Values.grpcRoute.enabled) .Values.networkPolicy.enabled (not .Values.networkPolicy.gatewayFrom) }}
{{- fail "the network policy would shut the ingress controller out: name it in networkPolicy.gatewayFrom" }}
{{- end }}
{{- if and .Values.telemetry.serviceMonitor .Values.networkPolicy.enabled (not .Values.networkPolicy.metricsFrom) }}
{{- fail "the network policy would shut Prometheus out: name it in networkPolicy.metricsFrom" }}
{{- end }}
{{- if ne (empty .Values.auth.oidc.issuer) (empty .Values.auth.oidc.audience) }}
{{- fail "auth.oidc needs both an issuer and an audience" }}
{{- end }}
{{- if and .Values.auth.existingSecret (or .Values.auth.tokens .Values.auth.certificates) }}
{{- fail "with auth.existingSecret, tokens and certificates belong in its access.toml" }}
{{- end }}
{{- if and .Values.tls.clientCertificates (not .Values.tls.existingSecret) }}
{{- fail "tls.clientCertificates needs tls.existingSecret" }}
{{- end }}
