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
        - {"namespaceSelector":{"matchLabels":{"kubernetes.io/metadata.name":"ingress"}}}
        - {"namespaceSelector":{"matchLabels":{"kubernetes.io/metadata.name":"monitoring"}}}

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
        - {"namespaceSelector":{"matchLabels":{"kubernetes.io/metadata.name":"monitoring"}}}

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
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: https }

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
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: https }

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
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: https }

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
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: https }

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
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: https }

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
    - { name: grpc, port: 7410, targetPort: grpc, appProtocol: https }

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
            - --peer=catalog=https://muster-catalog:7410
            - --peer=condition=https://muster-condition:7410
            - --peer=personnel=https://muster-personnel:7410
            - --peer=resource=https://muster-resource:7410
            - --peer=task=https://muster-task:7410
            - --tls-cert=/etc/muster/tls/tls.crt
            - --tls-key=/etc/muster/tls/tls.key
            - --tls-ca=/etc/muster/tls/ca.crt
            - --access-file=/etc/muster/access/access.toml
            - --tls-client-ca=/etc/muster/tls/ca.crt
            - "--oidc-issuer=https://login.example.com"
            - "--oidc-audience=muster"
            - "--oidc-roles-claim=roles"
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "http://collector:4318" }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTPS }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTPS }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}
          volumeMounts:
            - { name: access, mountPath: /etc/muster/access, readOnly: true }
            - { name: tls, mountPath: /etc/muster/tls, readOnly: true }
      volumes:
        - { name: access, secret: {"items":[{"key":"access.toml","path":"access.toml"}],"secretName":"muster-access"} }
        - { name: tls, secret: {"secretName":"muster-pods-tls"} }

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
  replicas: 2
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
            - --peer=condition=https://muster-condition:7410
            - --peer=personnel=https://muster-personnel:7410
            - --peer=resource=https://muster-resource:7410
            - --peer=task=https://muster-task:7410
            - --tls-cert=/etc/muster/tls/tls.crt
            - --tls-key=/etc/muster/tls/tls.key
            - --tls-ca=/etc/muster/tls/ca.crt
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "http://collector:4318" }
            - { name: MUSTER_STALL_TIMEOUT, value: "10" }
            - { name: MUSTER_CREATE_DATABASE, value: "false" }
            - name: MUSTER_DATABASE_URL
              valueFrom:
                secretKeyRef: { name: "muster-databases", key: catalog }
            - { name: MUSTER_NATS_PREFIX, value: "muster" }
            - name: MUSTER_NATS_URL
              valueFrom:
                secretKeyRef: { name: "muster-nats", key: url }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTPS }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTPS }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}
          volumeMounts:
            - { name: tls, mountPath: /etc/muster/tls, readOnly: true }
      volumes:
        - { name: tls, secret: {"secretName":"muster-pods-tls"} }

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
  replicas: 2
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
            - --peer=catalog=https://muster-catalog:7410
            - --peer=personnel=https://muster-personnel:7410
            - --peer=resource=https://muster-resource:7410
            - --peer=task=https://muster-task:7410
            - --tls-cert=/etc/muster/tls/tls.crt
            - --tls-key=/etc/muster/tls/tls.key
            - --tls-ca=/etc/muster/tls/ca.crt
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "http://collector:4318" }
            - { name: MUSTER_STALL_TIMEOUT, value: "10" }
            - { name: MUSTER_CREATE_DATABASE, value: "false" }
            - name: MUSTER_DATABASE_URL
              valueFrom:
                secretKeyRef: { name: "muster-databases", key: condition }
            - { name: MUSTER_NATS_PREFIX, value: "muster" }
            - name: MUSTER_NATS_URL
              valueFrom:
                secretKeyRef: { name: "muster-nats", key: url }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTPS }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTPS }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}
          volumeMounts:
            - { name: tls, mountPath: /etc/muster/tls, readOnly: true }
      volumes:
        - { name: tls, secret: {"secretName":"muster-pods-tls"} }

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
  replicas: 2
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
            - --peer=catalog=https://muster-catalog:7410
            - --peer=condition=https://muster-condition:7410
            - --peer=resource=https://muster-resource:7410
            - --peer=task=https://muster-task:7410
            - --tls-cert=/etc/muster/tls/tls.crt
            - --tls-key=/etc/muster/tls/tls.key
            - --tls-ca=/etc/muster/tls/ca.crt
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "http://collector:4318" }
            - { name: MUSTER_STALL_TIMEOUT, value: "10" }
            - { name: MUSTER_CREATE_DATABASE, value: "false" }
            - name: MUSTER_DATABASE_URL
              valueFrom:
                secretKeyRef: { name: "muster-databases", key: personnel }
            - { name: MUSTER_NATS_PREFIX, value: "muster" }
            - name: MUSTER_NATS_URL
              valueFrom:
                secretKeyRef: { name: "muster-nats", key: url }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTPS }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTPS }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}
          volumeMounts:
            - { name: tls, mountPath: /etc/muster/tls, readOnly: true }
      volumes:
        - { name: tls, secret: {"secretName":"muster-pods-tls"} }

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
  replicas: 2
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
            - --peer=catalog=https://muster-catalog:7410
            - --peer=condition=https://muster-condition:7410
            - --peer=personnel=https://muster-personnel:7410
            - --peer=task=https://muster-task:7410
            - --tls-cert=/etc/muster/tls/tls.crt
            - --tls-key=/etc/muster/tls/tls.key
            - --tls-ca=/etc/muster/tls/ca.crt
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "http://collector:4318" }
            - { name: MUSTER_STALL_TIMEOUT, value: "10" }
            - { name: MUSTER_CREATE_DATABASE, value: "false" }
            - name: MUSTER_DATABASE_URL
              valueFrom:
                secretKeyRef: { name: "muster-databases", key: resource }
            - { name: MUSTER_NATS_PREFIX, value: "muster" }
            - name: MUSTER_NATS_URL
              valueFrom:
                secretKeyRef: { name: "muster-nats", key: url }
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTPS }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTPS }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"500m","memory":"256Mi"}}
          volumeMounts:
            - { name: tls, mountPath: /etc/muster/tls, readOnly: true }
      volumes:
        - { name: tls, secret: {"secretName":"muster-pods-tls"} }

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
  replicas: 2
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
      nodeSelector: {"disk":"ssd"}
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
            - --peer=catalog=https://muster-catalog:7410
            - --peer=condition=https://muster-condition:7410
            - --peer=personnel=https://muster-personnel:7410
            - --peer=resource=https://muster-resource:7410
            - --tls-cert=/etc/muster/tls/tls.crt
            - --tls-key=/etc/muster/tls/tls.key
            - --tls-ca=/etc/muster/tls/ca.crt
          env:
            - name: MUSTER_PEER_TOKEN
              valueFrom:
                secretKeyRef: { name: "muster-access", key: peer-token }
            - { name: OTEL_EXPORTER_OTLP_ENDPOINT, value: "http://collector:4318" }
            - { name: MUSTER_STALL_TIMEOUT, value: "10" }
            - { name: MUSTER_CREATE_DATABASE, value: "false" }
            - name: MUSTER_DATABASE_URL
              valueFrom:
                secretKeyRef: { name: "muster-databases", key: task }
            - { name: MUSTER_NATS_PREFIX, value: "muster" }
            - name: MUSTER_NATS_URL
              valueFrom:
                secretKeyRef: { name: "muster-nats", key: url }
            - {"name":"OTEL_TRACES_SAMPLER","value":"parentbased_always_off"}
          ports:
            - { name: grpc, containerPort: 7410 }
          readinessProbe:
            httpGet: { path: /readyz, port: grpc, scheme: HTTPS }
            periodSeconds: 2
          livenessProbe:
            httpGet: { path: /healthz, port: grpc, scheme: HTTPS }
            timeoutSeconds: 5
          resources: {"limits":{"memory":"1Gi"},"requests":{"cpu":"50m","memory":"64Mi"}}
          volumeMounts:
            - { name: tls, mountPath: /etc/muster/tls, readOnly: true }
      volumes:
        - { name: tls, secret: {"secretName":"muster-pods-tls"} }

---
# Source: muster/templates/services.yaml
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: muster-gateway
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: gateway
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: muster-gateway }
  minReplicas: 2
  maxReplicas: 4
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }

---
# Source: muster/templates/routes.yaml
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: muster-gateway
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: gateway
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
  annotations: {}
spec:
  ingressClassName: "nginx"
  tls:
    - { hosts: ["muster.example.com"], secretName: "muster-tls" }
  rules:
    - host: "muster.example.com"
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service: { name: muster-gateway, port: { name: grpc } }

---
# Source: muster/templates/routes.yaml
apiVersion: gateway.networking.k8s.io/v1
kind: GRPCRoute
metadata:
  name: muster-gateway
  labels:
    app.kubernetes.io/name: muster
    app.kubernetes.io/instance: muster
    app.kubernetes.io/component: gateway
    app.kubernetes.io/version: "0.1.0"
    app.kubernetes.io/managed-by: Helm
spec:
  parentRefs: [{"name":"public"}]
  hostnames: ["grpc.example.com"]
  rules:
    - backendRefs: [{ name: muster-gateway, port: 7410 }]

---
# Source: muster/templates/monitoring.yaml
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  labels:
    app.kubernetes.io/instance: muster
    app.kubernetes.io/managed-by: Helm
    app.kubernetes.io/name: muster
    app.kubernetes.io/version: 0.1.0
    release: prometheus
  name: muster
spec:
  groups:
    - name: muster
      rules:
        - alert: MusterErrors
          expr: |
            sum by (namespace, method) (rate(muster_rpc_duration_seconds_count{code=~"unknown|internal|unavailable|deadline_exceeded|resource_exhausted"}[5m]))
              / sum by (namespace, method) (rate(muster_rpc_duration_seconds_count[5m])) > 0.05
          for: 5m
          labels: { severity: critical }
          annotations:
            summary: "Over 5% of {{ $labels.method }} calls fail for reasons that are not the caller's"
        - alert: MusterSlow
          expr: |
            histogram_quantile(0.99, sum by (namespace, method, le) (rate(muster_rpc_duration_seconds_bucket{role="served"}[5m]))) > 2
          for: 10m
          labels: { severity: warning }
          annotations:
            summary: "The p99 of {{ $labels.method }} is over 2 seconds"
        - alert: MusterNoCalls
          expr: sum by (namespace) (rate(muster_rpc_duration_seconds_count[10m])) == 0
          for: 5m
          labels: { severity: critical }
          annotations:
            summary: "No call is being answered, not even the services' own"
        - alert: MusterWriterSaturated
          expr: |
            sum by (namespace, store) (rate(muster_commit_requests_sum[5m]))
              / sum by (namespace, store) (rate(muster_commit_requests_count[5m])) > 256
          for: 10m
          labels: { severity: warning }
          annotations:
            summary: "Writes to {{ $labels.store }} are queueing: over 256 share each commit"
        - alert: MusterRelayBehind
          expr: min by (namespace, store) (min_over_time(muster_relay_lag_entries[2m])) > 0
          for: 3m
          labels: { severity: warning }
          annotations:
            summary: "Changes of {{ $labels.store }} are not reaching the bus; check NATS"
        - alert: MusterConsumerBehind
          expr: max by (namespace, store, source) (muster_consumer_lag_seconds) > 60
          for: 2m
          labels: { severity: critical }
          annotations:
            summary: "{{ $labels.store }} is not applying the changes of {{ $labels.source }}; its log says why"
        - alert: MusterConsumerFailing
          expr: sum by (namespace, store, source) (rate(muster_consumer_failures_total[5m])) > 0
          for: 10m
          labels: { severity: warning }
          annotations:
            summary: "{{ $labels.store }} keeps retrying changes of {{ $labels.source }}; its log says why"
        - alert: MusterManyStreams
          expr: sum by (namespace, instance) (muster_open_streams) > 4000
          for: 10m
          labels: { severity: warning }
          annotations:
            summary: "{{ $labels.instance }} has over 4,000 open streams; a client may be leaking them"

---
# Source: muster/templates/monitoring.yaml
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  labels:
    app.kubernetes.io/instance: muster
    app.kubernetes.io/managed-by: Helm
    app.kubernetes.io/name: muster
    app.kubernetes.io/version: 0.1.0
    release: prometheus
  name: muster
spec:
  selector:
    matchLabels:
      app.kubernetes.io/name: muster
      app.kubernetes.io/instance: muster
  endpoints:
    - port: grpc
      path: /metrics
      scheme: https
      tlsConfig:
        serverName: muster-gateway
        ca: { secret: { name: "muster-pods-tls", key: ca.crt } }
