{{- $name := include "muster.name" . }}
{{- $services := list "catalog" "condition" "personnel" "resource" "task" }}
{{- $access := .Values.auth.existingSecret | default (printf "%s-access" $name) }}
{{- $scheme := ternary "https" "http" (ne .Values.tls.existingSecret "") }}
{{- range $component := prepend $services "gateway" }}
{{- $it := list $ $component }}
{{- $settings := mergeOverwrite (deepCopy $.Values.defaults) (index $.Values.services $component | default dict) }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "muster.metadata" $it | nindent 2 }}
spec:
  {{- if not $settings.autoscaling.enabled }}
  replicas: {{ $settings.replicas }}
  {{- end }}
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  # Peers find a new pod through DNS, whose answers are cached for up to this long.
  minReadySeconds: 30
  selector:
    matchLabels:
      {{- include "muster.selector" $it | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "muster.selector" $it | nindent 8 }}
      {{- with $settings.podAnnotations }}
      annotations: {{ toJson . }}
      {{- end }}
    spec:
      {{- include "muster.podSecurity" 65532 | nindent 6 }}
      terminationGracePeriodSeconds: {{ add $.Values.drainDelaySeconds 20 }}
      {{- range $field, $value := dict "imagePullSecrets" $.Values.image.pullSecrets "nodeSelector" $settings.nodeSelector "tolerations" $settings.tolerations }}
      {{- with $value }}
      {{ $field }}: {{ toJson . }}
      {{- end }}
      {{- end }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              {{- include "muster.selector" $it | nindent 14 }}
      containers:
        - name: muster
          image: {{ printf "%s:%s" $.Values.image.repository ($.Values.image.tag | default $.Chart.AppVersion) | quote }}
          imagePullPolicy: {{ $.Values.image.pullPolicy }}
          {{- include "muster.containerSecurity" $ | nindent 10 }}
          args:
            - serve
            - --service={{ $component }}
            - --listen=0.0.0.0:7410
            - {{ printf "--log=%s" $.Values.log | quote }}
            - --drain-delay={{ $.Values.drainDelaySeconds }}
            {{- range without $services $component }}
            - --peer={{ . }}={{ $scheme }}://{{ $name }}-{{ . }}:7410
            {{- end }}
            {{- if $.Values.tls.existingSecret }}
            - --tls-cert=/etc/muster/tls/tls.crt
            - --tls-key=/etc/muster/tls/tls.key
            - --tls-ca=/etc/muster/tls/ca.crt
            {{- end }}
            {{- if eq $component "gateway" }}
            - --access-file=/etc/muster/access/access.toml
            {{- if $.Values.tls.clientCertificates }}
            - --tls-client-ca=/etc/muster/tls/ca.crt
            {{- end }}
            {{- if $.Values.auth.oidc.issuer }}
            - {{ printf "--oidc-issuer=%s" $.Values.auth.oidc.issuer | quote }}
            - {{ printf "--oidc-audience=%s" $.Values.auth.oidc.audience | quote }}
            - {{ printf "--oidc-roles-claim=%s" $.Values.auth.oidc.rolesClaim | quote }}
            {{- end }}
            {{- end }}
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: {{ $access | quote }}, key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: {{ $.Values.telemetry.otlpEndpoint | quote }} }
            {{- if ne $component "gateway" }}
            - { name: MUSTER_STALL_TIMEOUT, value: {{ $.Values.stallTimeoutSeconds | quote }} }
            - { name: MUSTER_CREATE_DATABASE, value: {{ or $.Values.postgresql.enabled $.Values.database.create | quote }} }
            - name: MUSTER_DATABASE_URL
              {{- if $.Values.postgresql.enabled }}
              value: postgres://muster@{{ $name }}-postgresql/muster_{{ $component }}
            - name: PGPASSWORD
              {{- include "muster.postgresqlPassword" $ | nindent 14 }}
              {{- else }}
              valueFrom:
                secretKeyRef: { name: {{ $.Values.database.existingSecret | quote }}, key: {{ $component }} }
              {{- end }}
            - { name: MUSTER_NATS_PREFIX, value: {{ $.Values.bus.prefix | quote }} }
            - name: MUSTER_NATS_URL
              {{- if $.Values.bus.existingSecret }}
              valueFrom:
                secretKeyRef: { name: {{ $.Values.bus.existingSecret | quote }}, key: url }
              {{- else }}
              value: {{ $.Values.bus.url | default (printf "nats://muster@%s-nats:4222" $name) | quote }}
              {{- end }}
            {{- if $.Values.nats.enabled }}
            - name: MUSTER_NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: {{ $name }}-nats, key: password }
            {{- end }}
            {{- end }}
            {{- range $settings.env }}
            - {{ toJson . }}
            {{- end }}
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: {{ upper $scheme }} }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: {{ upper $scheme }} }
            timeoutSeconds: 5
          resources: {{ toJson $settings.resources }}
      {{- $volumes := dict }}
      {{- if eq $component "gateway" }}
      {{- $_ := set $volumes "access" (dict "secretName" $access "items" (list (dict "key" "access.toml" "path" "access.toml"))) }}
      {{- end }}
      {{- with $.Values.tls.existingSecret }}
      {{- $_ := set $volumes "tls" (dict "secretName" .) }}
      {{- end }}
      {{- with $volumes }}
          volumeMounts:
            {{- range $volume, $_ := . }}
            - { name: {{ $volume }}, mountPath: /etc/muster/{{ $volume }}, readOnly: true }
            {{- end }}
      volumes:
        {{- range $volume, $secret := . }}
        - { name: {{ $volume }}, secret: {{ toJson $secret }} }
        {{- end }}
      {{- end }}
---
apiVersion: v1
kind: Service
metadata:
  {{- include "muster.metadata" $it | nindent 2 }}
spec:
  {{- if ne $component "gateway" }}
  # Headless, so that peers see each replica and share calls among them.
  clusterIP: None
  {{- end }}
  selector:
    {{- include "muster.selector" $it | nindent 4 }}
  ports:
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: {{ ternary "https" "kubernetes.io/h2c" (eq $scheme "https") }} }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "muster.metadata" $it | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "muster.selector" $it | nindent 6 }}
{{- if $settings.autoscaling.enabled }}
{{- if gt (int $settings.replicas) (int $settings.autoscaling.maxReplicas) }}
{{- fail (printf "%s has more replicas than its autoscaling.maxReplicas" $component) }}
{{- end }}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  {{- include "muster.metadata" $it | nindent 2 }}
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: {{ $name }}-{{ $component }} }
  minReplicas: {{ max 1 $settings.replicas }}
  maxReplicas: {{ $settings.autoscaling.maxReplicas }}
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: {{ $settings.autoscaling.targetCPUUtilization }} }
{{- end }}
{{- end }}
