apiVersion: networking.k8s.io/v1
kind: Ingress
metadata:
  name: matching-service
  # These are for ingress-nginx. deploy/README.md lists what any other proxy must do.
  annotations:
    nginx.ingress.kubernetes.io/proxy-body-size: 512m
    nginx.ingress.kubernetes.io/proxy-read-timeout: "630"
    nginx.ingress.kubernetes.io/proxy-request-buffering: "off"
    nginx.ingress.kubernetes.io/enable-access-log: "false"
spec:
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
