{{- if .Values.networkPolicy.enabled }}
{{- $policy := .Values.networkPolicy }}
{{- $services := list "catalog" "condition" "personnel" "resource" "task" }}
{{- $release := include "muster.selector" (list . "") | fromYaml }}
{{- $among := dict }}
{{- range $group, $components := dict "services" $services "muster" (prepend $services "gateway") "gateway" (list "gateway") "postgresql" (list "postgresql") "nats" (list "nats") }}
{{- $_ := set $among $group (dict "matchLabels" $release "matchExpressions" (list (dict "key" "app.kubernetes.io/component" "operator" "In" "values" $components))) }}
{{- end }}
{{- $callers := $policy.gatewayFrom | default (list (dict "podSelector" dict)) }}
{{- $fromServices := list (dict "podSelector" $among.services) }}
{{- $rules := list (list "gateway" 7410 (concat $callers $policy.metricsFrom)) (list "services" 7410 (prepend $policy.metricsFrom (dict "podSelector" $among.muster))) }}
{{- if .Values.postgresql.enabled }}
{{- $rules = append $rules (list "postgresql" 5432 $fromServices) }}
{{- end }}
{{- if .Values.nats.enabled }}
{{- $rules = append $rules (list "nats" 4222 (concat $fromServices $policy.busFrom)) }}
{{- end }}
{{- range $rules }}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "muster.metadata" (list $ (first .)) | nindent 2 }}
spec:
  podSelector: {{ index $among (first .) | toJson }}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: {{ index . 1 }} }]
      from:
        {{- range last . }}
        - {{ toJson . }}
        {{- end }}
{{- end }}
{{- end }}
