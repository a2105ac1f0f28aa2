apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: matching-service
spec:
  # Name your cluster's controller here. deploy/README.md lists what it must allow.
  ingressClassName: traefik
  tls:
    - hosts: [matching.example]
      secretName: matching-service-tls
  rules:
    - host: matching.example
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: matching-service
                port: { name: http }
