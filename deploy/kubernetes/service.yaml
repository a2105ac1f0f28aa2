apiVersion: v1
kind: Service
metadata:
  name: matching-service
spec:
  selector: { app.kubernetes.io/name: matching-service }
  ports:
    - { name: http, port: 80, targetPort: http }
