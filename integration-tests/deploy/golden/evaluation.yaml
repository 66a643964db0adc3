---
# Source: muster/templates/network-policies.yaml
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: muster-gateway
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: gateway
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  podSelector: {"matchExpressions":[{"key":"app.kubernetes.io/component","operator":"In","values":["gateway"]}],"matchLabels":{"app.kubernetes.io/instance":"muster","app.kubernetes.io/name":"muster"}}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 7410 }]
      from:
        - {"podSelector":{}}

---
# Source: muster/templates/network-policies.yaml
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: muster-services
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: services
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  podSelector: {"matchExpressions":[{"key":"app.kubernetes.io/component","operator":"In","values":["catalog","condition","personnel","resource","task"]}],"matchLabels":{"app.kubernetes.io/instance":"muster","app.kubernetes.io/name":"muster"}}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 7410 }]
      from:
        - {"podSelector":{"matchExpressions":[{"key":"app.kubernetes.io/component","operator":"In","values":["gateway","catalog","condition","personnel","resource","task"]}],"matchLabels":{"app.kubernetes.io/instance":"muster","app.kubernetes.io/name":"muster"}}}

---
# Source: muster/templates/network-policies.yaml
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: muster-postgresql
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: postgresql
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  podSelector: {"matchExpressions":[{"key":"app.kubernetes.io/component","operator":"In","values":["postgresql"]}],"matchLabels":{"app.kubernetes.io/instance":"muster","app.kubernetes.io/name":"muster"}}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 5432 }]
      from:
        - {"podSelector":{"matchExpressions":[{"key":"app.kubernetes.io/component","operator":"In","values":["catalog","condition","personnel","resource","task"]}],"matchLabels":{"app.kubernetes.io/instance":"muster","app.kubernetes.io/name":"muster"}}}

---
# Source: muster/templates/network-policies.yaml
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: muster-nats
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: nats
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  podSelector: {"matchExpressions":[{"key":"app.kubernetes.io/component","operator":"In","values":["nats"]}],"matchLabels":{"app.kubernetes.io/instance":"muster","app.kubernetes.io/name":"muster"}}
  policyTypes: [Ingress]
  ingress:
    - ports: [{ port: 4222 }]
      from:
        - {"podSelector":{"matchExpressions":[{"key":"app.kubernetes.io/component","operator":"In","values":["catalog","condition","personnel","resource","task"]}],"matchLabels":{"app.kubernetes.io/instance":"muster","app.kubernetes.io/name":"muster"}}}

---
# Source: muster/templates/services.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-gateway
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: gateway
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: gateway

---
# Source: muster/templates/services.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-catalog
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: catalog
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: catalog

---
# Source: muster/templates/services.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-condition
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: condition
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: condition

---
# Source: muster/templates/services.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-personnel
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: personnel
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: personnel

---
# Source: muster/templates/services.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-resource
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: resource
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: resource

---
# Source: muster/templates/services.yaml
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: muster-task
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: task
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: task

---
# Source: muster/templates/postgresql.yaml
apiVersion: v1
kind: Secret
metadata:
  name: muster-postgresql
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: postgresql
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
  # The volume outlives the release, and is no use without its password.
  annotations: { helm.sh/resource-policy: keep }
data:
  password: RANDOM

---
# Source: muster/templates/secrets.yaml
apiVersion: v1
kind: Secret
metadata:
  name: muster-access
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: access
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
data:
  admin-token: RANDOM
  peer-token: RANDOM
  access.toml: RANDOM

---
# Source: muster/templates/secrets.yaml
apiVersion: v1
kind: Secret
metadata:
  name: muster-nats
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: nats
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
data:
  password: RANDOM

---
# Source: muster/templates/nats.yaml
apiVersion: v1
kind: Service
metadata:
  name: muster-nats
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: nats
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  selector:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: nats
  ports:
    - { name: nats, port: 4222 }

---
# Source: muster/templates/postgresql.yaml
apiVersion: v1
kind: Service
metadata:
  name: muster-postgresql
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: postgresql
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  selector:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: postgresql
  ports:
    - { name: postgresql, port: 5432 }

---
# Source: muster/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: muster-gateway
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: gateway
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  selector:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: gateway
  ports:
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: kubernetes.io/h2c }

---
# Source: muster/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: muster-catalog
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: catalog
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  # Headless, so that peers see each replica and share calls among them.
  clusterIP: None
  selector:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: catalog
  ports:
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: kubernetes.io/h2c }

---
# Source: muster/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: muster-condition
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: condition
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  # Headless, so that peers see each replica and share calls among them.
  clusterIP: None
  selector:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: condition
  ports:
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: kubernetes.io/h2c }

---
# Source: muster/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: muster-personnel
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: personnel
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  # Headless, so that peers see each replica and share calls among them.
  clusterIP: None
  selector:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: personnel
  ports:
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: kubernetes.io/h2c }

---
# Source: muster/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: muster-resource
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: resource
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  # Headless, so that peers see each replica and share calls among them.
  clusterIP: None
  selector:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: resource
  ports:
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: kubernetes.io/h2c }

---
# Source: muster/templates/services.yaml
apiVersion: v1
kind: Service
metadata:
  name: muster-task
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: task
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  # Headless, so that peers see each replica and share calls among them.
  clusterIP: None
  selector:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: task
  ports:
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: kubernetes.io/h2c }

---
# Source: muster/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-gateway
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: gateway
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  # Peers find a new pod through DNS, whose answers are cached for up to this long.
  minReadySeconds: 30
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: gateway
  template:
    metadata:
      labels:
        app.kubernetes.io/name: muster
        app.kubernetes.io/instance: muster
        app.kubernetes.io/component: gateway
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables such as MUSTER_TASK_PORT beside Muster's own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 25
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: muster
              app.kubernetes.io/instance: muster
              app.kubernetes.io/component: gateway
      containers:
        - name: muster
          image: "muster:0.1.0"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          args:
            - serve
            - --service=gateway
            - --listen=0.0.0.0:7410
            - "--log=warn"
            - --drain-delay=5
            - --peer=catalog=http://muster-catalog:7410
            - --peer=condition=http://muster-condition:7410
            - --peer=personnel=http://muster-personnel:7410
            - --peer=resource=http://muster-resource:7410
            - --peer=task=http://muster-task:7410
            - --access-file=/etc/muster/access/access.toml
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "" }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTP }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTP }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}
          volumeMounts:
            - { name: access, mountPath: /etc/muster/access, readOnly: true }
      volumes:
        - { name: access, secret: {"items":[{"key":"access.toml","path":"access.toml"}],"secretName":"muster-access"} }

---
# Source: muster/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-catalog
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: catalog
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  # Peers find a new pod through DNS, whose answers are cached for up to this long.
  minReadySeconds: 30
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: catalog
  template:
    metadata:
      labels:
        app.kubernetes.io/name: muster
        app.kubernetes.io/instance: muster
        app.kubernetes.io/component: catalog
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables such as MUSTER_TASK_PORT beside Muster's own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 25
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: muster
              app.kubernetes.io/instance: muster
              app.kubernetes.io/component: catalog
      containers:
        - name: muster
          image: "muster:0.1.0"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          args:
            - serve
            - --service=catalog
            - --listen=0.0.0.0:7410
            - "--log=warn"
            - --drain-delay=5
            - --peer=condition=http://muster-condition:7410
            - --peer=personnel=http://muster-personnel:7410
            - --peer=resource=http://muster-resource:7410
            - --peer=task=http://muster-task:7410
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "" }
            - { name: MUSTER_STALL_TIMEOUT, value: "10" }
            - { name: MUSTER_CREATE_DATABASE, value: "true" }
            - name: MUSTER_DATABASE_URL
              value: postgres://muster@muster-postgresql/muster_catalog
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef:
                  name: "muster-postgresql"
                  key: password
            - { name: MUSTER_NATS_PREFIX, value: "muster" }
            - name: MUSTER_NATS_URL
              value: "nats://muster@muster-nats:4222"
            - name: MUSTER_NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: muster-nats, key: password }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTP }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTP }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}

---
# Source: muster/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-condition
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: condition
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  # Peers find a new pod through DNS, whose answers are cached for up to this long.
  minReadySeconds: 30
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: condition
  template:
    metadata:
      labels:
        app.kubernetes.io/name: muster
        app.kubernetes.io/instance: muster
        app.kubernetes.io/component: condition
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables such as MUSTER_TASK_PORT beside Muster's own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 25
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: muster
              app.kubernetes.io/instance: muster
              app.kubernetes.io/component: condition
      containers:
        - name: muster
          image: "muster:0.1.0"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          args:
            - serve
            - --service=condition
            - --listen=0.0.0.0:7410
            - "--log=warn"
            - --drain-delay=5
            - --peer=catalog=http://muster-catalog:7410
            - --peer=personnel=http://muster-personnel:7410
            - --peer=resource=http://muster-resource:7410
            - --peer=task=http://muster-task:7410
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "" }
            - { name: MUSTER_STALL_TIMEOUT, value: "10" }
            - { name: MUSTER_CREATE_DATABASE, value: "true" }
            - name: MUSTER_DATABASE_URL
              value: postgres://muster@muster-postgresql/muster_condition
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef:
                  name: "muster-postgresql"
                  key: password
            - { name: MUSTER_NATS_PREFIX, value: "muster" }
            - name: MUSTER_NATS_URL
              value: "nats://muster@muster-nats:4222"
            - name: MUSTER_NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: muster-nats, key: password }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTP }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTP }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}

---
# Source: muster/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-personnel
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: personnel
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  # Peers find a new pod through DNS, whose answers are cached for up to this long.
  minReadySeconds: 30
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: personnel
  template:
    metadata:
      labels:
        app.kubernetes.io/name: muster
        app.kubernetes.io/instance: muster
        app.kubernetes.io/component: personnel
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables such as MUSTER_TASK_PORT beside Muster's own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 25
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: muster
              app.kubernetes.io/instance: muster
              app.kubernetes.io/component: personnel
      containers:
        - name: muster
          image: "muster:0.1.0"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          args:
            - serve
            - --service=personnel
            - --listen=0.0.0.0:7410
            - "--log=warn"
            - --drain-delay=5
            - --peer=catalog=http://muster-catalog:7410
            - --peer=condition=http://muster-condition:7410
            - --peer=resource=http://muster-resource:7410
            - --peer=task=http://muster-task:7410
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "" }
            - { name: MUSTER_STALL_TIMEOUT, value: "10" }
            - { name: MUSTER_CREATE_DATABASE, value: "true" }
            - name: MUSTER_DATABASE_URL
              value: postgres://muster@muster-postgresql/muster_personnel
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef:
                  name: "muster-postgresql"
                  key: password
            - { name: MUSTER_NATS_PREFIX, value: "muster" }
            - name: MUSTER_NATS_URL
              value: "nats://muster@muster-nats:4222"
            - name: MUSTER_NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: muster-nats, key: password }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTP }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTP }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}

---
# Source: muster/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-resource
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: resource
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  # Peers find a new pod through DNS, whose answers are cached for up to this long.
  minReadySeconds: 30
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: resource
  template:
    metadata:
      labels:
        app.kubernetes.io/name: muster
        app.kubernetes.io/instance: muster
        app.kubernetes.io/component: resource
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables such as MUSTER_TASK_PORT beside Muster's own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 25
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: muster
              app.kubernetes.io/instance: muster
              app.kubernetes.io/component: resource
      containers:
        - name: muster
          image: "muster:0.1.0"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          args:
            - serve
            - --service=resource
            - --listen=0.0.0.0:7410
            - "--log=warn"
            - --drain-delay=5
            - --peer=catalog=http://muster-catalog:7410
            - --peer=condition=http://muster-condition:7410
            - --peer=personnel=http://muster-personnel:7410
            - --peer=task=http://muster-task:7410
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "" }
            - { name: MUSTER_STALL_TIMEOUT, value: "10" }
            - { name: MUSTER_CREATE_DATABASE, value: "true" }
            - name: MUSTER_DATABASE_URL
              value: postgres://muster@muster-postgresql/muster_resource
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef:
                  name: "muster-postgresql"
                  key: password
            - { name: MUSTER_NATS_PREFIX, value: "muster" }
            - name: MUSTER_NATS_URL
              value: "nats://muster@muster-nats:4222"
            - name: MUSTER_NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: muster-nats, key: password }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTP }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTP }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}

---
# Source: muster/templates/services.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: muster-task
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: task
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  replicas: 1
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  # Peers find a new pod through DNS, whose answers are cached for up to this long.
  minReadySeconds: 30
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: task
  template:
    metadata:
      labels:
        app.kubernetes.io/name: muster
        app.kubernetes.io/instance: muster
        app.kubernetes.io/component: task
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables such as MUSTER_TASK_PORT beside Muster's own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      terminationGracePeriodSeconds: 25
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: muster
              app.kubernetes.io/instance: muster
              app.kubernetes.io/component: task
      containers:
        - name: muster
          image: "muster:0.1.0"
          imagePullPolicy: IfNotPresent
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          args:
            - serve
            - --service=task
            - --listen=0.0.0.0:7410
            - "--log=warn"
            - --drain-delay=5
            - --peer=catalog=http://muster-catalog:7410
            - --peer=condition=http://muster-condition:7410
            - --peer=personnel=http://muster-personnel:7410
            - --peer=resource=http://muster-resource:7410
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "" }
            - { name: MUSTER_STALL_TIMEOUT, value: "10" }
            - { name: MUSTER_CREATE_DATABASE, value: "true" }
            - name: MUSTER_DATABASE_URL
              value: postgres://muster@muster-postgresql/muster_task
            - name: PGPASSWORD
              valueFrom:
                secretKeyRef:
                  name: "muster-postgresql"
                  key: password
            - { name: MUSTER_NATS_PREFIX, value: "muster" }
            - name: MUSTER_NATS_URL
              value: "nats://muster@muster-nats:4222"
            - name: MUSTER_NATS_PASSWORD
              valueFrom:
                secretKeyRef: { name: muster-nats, key: password }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTP }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTP }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}

---
# Source: muster/templates/nats.yaml
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: muster-nats
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: nats
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  serviceName: muster-nats
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: nats
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: "4Gi" }
  template:
    metadata:
      labels:
        app.kubernetes.io/name: muster
        app.kubernetes.io/instance: muster
        app.kubernetes.io/component: nats
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables such as MUSTER_TASK_PORT beside Muster's own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: nats
          image: "nats:2.11"
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          resources: {"limits":{"memory":"512Mi"},"requests":{"cpu":"50m","memory":"64Mi"}}
          ports:
            - { containerPort: 4222 }
          args: [--jetstream, --store_dir=/data, --http_port=8222, --user=muster, "--pass=$(PASSWORD)"]
          env:
            - name: PASSWORD
              valueFrom:
                secretKeyRef: { name: muster-nats, key: password }
          readinessProbe:
            httpGet: { path: /healthz, port: 8222 }
            periodSeconds: 2
          volumeMounts:
            - { name: data, mountPath: /data }

---
# Source: muster/templates/postgresql.yaml
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: muster-postgresql
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: postgresql
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  serviceName: muster-postgresql
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
      app.kubernetes.io/component: postgresql
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: "8Gi" }
  template:
    metadata:
      labels:
        app.kubernetes.io/name: muster
        app.kubernetes.io/instance: muster
        app.kubernetes.io/component: postgresql
    spec:
      automountServiceAccountToken: false
      # Kubernetes would otherwise set variables such as MUSTER_TASK_PORT beside Muster's own.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 999
        runAsGroup: 999
        fsGroup: 999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: postgresql
          image: "postgres:17"
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"100m","memory":"256Mi"}}
          ports:
            - { containerPort: 5432 }
          env:
            - { name: POSTGRES_USER, value: muster }
            - { name: PGDATA, value: /var/lib/postgresql/data/pgdata }
            - name: POSTGRES_PASSWORD
              valueFrom:
                secretKeyRef:
                  name: "muster-postgresql"
                  key: password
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
