{{- define "muster.name" -}}
{{- ternary .Release.Name (printf "%s-muster" .Release.Name) (contains "muster" .Release.Name) | trunc 40 | trimSuffix "-" -}}
{{- end }}

{{/* The next two take a list of the root context and a component. */}}
{{- define "muster.selector" -}}
app.kubernetes.io/name: muster
app.kubernetes.io/instance: {{ (first .).Release.Name }}
{{- with last . }}
app.kubernetes.io/component: {{ . }}
{{- end }}
{{- end }}

{{- define "muster.metadata" -}}
name: {{ include "muster.name" (first .) }}{{ with last . }}-{{ . }}{{ end }}
labels:
  {{- include "muster.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ (first .).Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ (first .).Release.Service }}
{{- end }}

{{/* Takes the user's id. */}}
{{- define "muster.podSecurity" -}}
automountServiceAccountToken: false
# Kubernetes would otherwise set variables such as MUSTER_TASK_PORT beside Muster's own.
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: {{ . }}
  runAsGroup: {{ . }}
  fsGroup: {{ . }}
  fsGroupChangePolicy: OnRootMismatch
  seccompProfile: { type: RuntimeDefault }
{{- end }}

{{- define "muster.containerSecurity" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: { drop: [ALL] }
{{- end }}

{{- define "muster.postgresqlPassword" -}}
valueFrom:
  secretKeyRef:
    name: {{ .Values.postgresql.existingSecret | default (printf "%s-postgresql" (include "muster.name" .)) | quote }}
    key: password
{{- end }}

{{/* Takes the values of postgresql or nats. */}}
{{- define "muster.volumeClaim" -}}
volumeClaimTemplates:
  - metadata: { name: data }
    spec:
      accessModes: [ReadWriteOnce]
      {{- with .storageClass }}
      storageClassName: {{ . | quote }}
      {{- end }}
      resources:
        requests: { storage: {{ .storage | quote }} }
{{- end }}
