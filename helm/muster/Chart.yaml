apiVersion: v2
name: muster
description: Tasks, stock, skills and conditions as ISO 10303 gRPC services
type: application
version: 0.1.0
appVersion: 0.1.0
kubeVersion: ">=1.27.0-0"
