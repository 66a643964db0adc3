{{- $metadata := merge (include "muster.metadata" (list . "") | fromYaml) (dict "labels" .Values.telemetry.labels) }}
{{- if .Values.telemetry.serviceMonitor }}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- toYaml $metadata | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "muster.selector" (list . "") | nindent 6 }}
  endpoints:
    - port: grpc
      path: /metrics
      {{- with .Values.tls.existingSecret }}
      scheme: https
      tlsConfig:
        serverName: {{ include "muster.name" $ }}-gateway
        ca: { secret: { name: {{ . | quote }}, key: ca.crt } }
      {{- end }}
{{- end }}
{{- if .Values.telemetry.prometheusRule }}
---
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- toYaml $metadata | nindent 2 }}
spec:
  {{- .Files.Get "files/alerts.yaml" | trim | nindent 2 }}
{{- end }}
