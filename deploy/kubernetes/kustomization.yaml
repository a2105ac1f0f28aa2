apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - deployment.yaml
  - service.yaml
  - disruption-budget.yaml
  - ingress.yaml
images:
  # Build the image, push it to your own registry, and name it here.
  - name: matching-service
    newName: registry.example/matching-service
    newTag: 1.2.0
