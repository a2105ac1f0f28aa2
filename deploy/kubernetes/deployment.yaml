apiVersion: apps/v1
kind: Deployment
metadata:
  name: matching-service
spec:
  replicas: 2
  # All pods stop before the new ones start, since 1.0.0 and 1.1.0 fail for good the runs that only a later release can read.
  # Once every pod has 1.2.0 or later, RollingUpdate is safe.
  strategy: { type: Recreate, rollingUpdate: null }
  selector:
    matchLabels: { app.kubernetes.io/name: matching-service }
  template:
    metadata:
      labels: { app.kubernetes.io/name: matching-service }
    spec:
      automountServiceAccountToken: false
      # 5 s to leave the load balancer, then up to 30 s for requests under way. A stored run is handed to another node.
      terminationGracePeriodSeconds: 45
      securityContext:
        runAsNonRoot: true
        runAsUser: 1654
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: service
          image: matching-service
          ports:
            - { name: http, containerPort: 8080 }
          env:
            - name: Storage__Postgres
              valueFrom:
                secretKeyRef: { name: matching-service, key: postgres }
            - name: Auth__ApiKeys__admin
              valueFrom:
                secretKeyRef: { name: matching-service, key: admin-key-sha256 }
            - { name: ASPNETCORE_FORWARDEDHEADERS_ENABLED, value: "true" }
          resources:
            # The service admits work up to 45% of the memory limit. 4Gi holds a run of about 20 million list entries.
            requests: { cpu: "1", memory: 4Gi }
            limits: { cpu: "2", memory: 4Gi }
          startupProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: { path: /health/live, port: http }
            timeoutSeconds: 5
          # Not /health/ready: all pods share the database, so all would leave together, and most routes work without it.
          readinessProbe:
            httpGet: { path: /health/live, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            preStop:
              exec: { command: [sleep, "5"] }
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tmp, mountPath: /tmp }
      volumes:
        - name: tmp
          emptyDir: { medium: Memory, sizeLimit: 16Mi }
