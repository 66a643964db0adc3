{{- if .Values.postgresql.enabled }}
{{- $it := list . "postgresql" }}
{{- if not .Values.postgresql.existingSecret }}
{{- $kept := lookup "v1" "Secret" .Release.Namespace (printf "%s-postgresql" (include "muster.name" .)) }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "muster.metadata" $it | nindent 2 }}
  # The volume outlives the release, and is no use without its password.
  annotations: { helm.sh/resource-policy: keep }
data:
  password: {{ dig "data" "password" (randAlphaNum 32 | b64enc) $kept }}
---
{{- end }}
apiVersion: v1
kind: Service
metadata:
  {{- include "muster.metadata" $it | nindent 2 }}
spec:
  selector:
    {{- include "muster.selector" $it | nindent 4 }}
  ports:
    - { name: postgresql, port: 5432 }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "muster.metadata" $it | nindent 2 }}
spec:
  serviceName: {{ include "muster.name" . }}-postgresql
  selector:
    matchLabels:
      {{- include "muster.selector" $it | nindent 6 }}
  {{- include "muster.volumeClaim" .Values.postgresql | nindent 2 }}
  template:
    metadata:
      labels:
        {{- include "muster.selector" $it | nindent 8 }}
    spec:
      {{- include "muster.podSecurity" 999 | nindent 6 }}
      containers:
        - name: postgresql
          image: {{ .Values.postgresql.image | quote }}
          {{- include "muster.containerSecurity" . | nindent 10 }}
          resources: {{ toJson .Values.postgresql.resources }}
          ports:
            - { containerPort: 5432 }
          env:
            - { name: POSTGRES_USER, value: muster }
            - { name: PGDATA, value: /var/lib/postgresql/data/pgdata }
            - name: POSTGRES_PASSWORD
              {{- include "muster.postgresqlPassword" . | nindent 14 }}
          readinessProbe:
            exec: { command: [pg_isready, --host=127.0.0.1, --username=muster] }
            periodSeconds: 2
          volumeMounts:
            - { name: data, mountPath: /var/lib/postgresql/data }
            - { name: run, mountPath: /var/run/postgresql }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: run, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
{{- end }}
