# Needs the cluster's metrics server.
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: hyperfast
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: hyperfast}
  minReplicas: 3
  maxReplicas: 12
  # Not memory: every replica maps the same graphs, however many there are.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
  behavior:
    # All replicas verify a new version at about the same time, and that burst is not load.
    scaleUp:
      stabilizationWindowSeconds: 60
    # A pod that is needed again must download everything.
    scaleDown:
      stabilizationWindowSeconds: 600
      policies:
        - {type: Pods, value: 1, periodSeconds: 60}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: hyperfast
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: hyperfast}
