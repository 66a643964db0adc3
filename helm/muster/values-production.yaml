# Outside PostgreSQL and NATS, and two of everything. Make the two Secrets first.
postgresql: { enabled: false }
nats: { enabled: false }
database: { existingSecret: muster-databases }
bus: { existingSecret: muster-nats }

defaults:
  replicas: 2

services:
  gateway:
    autoscaling: { enabled: true }
  resource:
    resources:
      requests: { cpu: 500m, memory: 256Mi }
