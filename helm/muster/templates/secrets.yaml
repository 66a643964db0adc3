{{- $name := include "muster.name" . }}
{{- if not .Values.auth.existingSecret }}
{{- $kept := (lookup "v1" "Secret" .Release.Namespace (printf "%s-access" $name)).data | default dict }}
{{- $admin := get $kept "admin-token" | b64dec | default (randAlphaNum 48) }}
{{- $tokens := merge (deepCopy .Values.auth.tokens) (dict "admin" (dict "sha256" (sha256sum $admin) "roles" (list "admin"))) }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "muster.metadata" (list . "access") | nindent 2 }}
data:
  admin-token: {{ b64enc $admin }}
  peer-token: {{ get $kept "peer-token" | default (randAlphaNum 48 | b64enc) }}
  access.toml: {{ dict "token" $tokens "certificate" .Values.auth.certificates | toToml | b64enc }}
{{- end }}
{{- if .Values.nats.enabled }}
{{- $kept := (lookup "v1" "Secret" .Release.Namespace (printf "%s-nats" $name)).data | default dict }}
---
apiVersion: v1
kind: Secret
metadata:
  {{- include "muster.metadata" (list . "nats") | nindent 2 }}
data:
  password: {{ get $kept "password" | default (randAlphaNum 32 | b64enc) }}
{{- end }}
