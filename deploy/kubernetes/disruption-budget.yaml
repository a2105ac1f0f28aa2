apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: matching-service
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: matching-service }
