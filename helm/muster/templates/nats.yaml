{{- if .Values.nats.enabled }}
{{- $it := list . "nats" }}
apiVersion: v1
kind: Service
metadata:
  {{- include "muster.metadata" $it | nindent 2 }}
spec:
  selector:
    {{- include "muster.selector" $it | nindent 4 }}
  ports:
    - { name: nats, port: 4222 }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "muster.metadata" $it | nindent 2 }}
spec:
  serviceName: {{ include "muster.name" . }}-nats
  selector:
    matchLabels:
      {{- include "muster.selector" $it | nindent 6 }}
  {{- include "muster.volumeClaim" .Values.nats | nindent 2 }}
  template:
    metadata:
      labels:
        {{- include "muster.selector" $it | nindent 8 }}
    spec:
      {{- include "muster.podSecurity" 65532 | nindent 6 }}
      containers:
        - name: nats
          image: {{ .Values.nats.image | quote }}
          {{- include "muster.containerSecurity" . | nindent 10 }}
          resources: {{ toJson .Values.nats.resources }}
          ports:
            - { containerPort: 4222 }
          args: [--jetstream, --store_dir=/data, --http_port=8222, --user=muster, "--pass=$(PASSWORD)"]
          env:
            - name: PASSWORD
              valueFrom:
                secretKeyRef: { name: {{ include "muster.name" . }}-nats, key: password }
          readinessProbe:
            httpGet: { path: /healthz, port: 8222 }
            periodSeconds: 2
          volumeMounts:
            - { name: data, mountPath: /data }
{{- end }}
