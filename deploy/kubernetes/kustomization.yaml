# Name your graphs under `follow` in hyperfastd.json, and then:
# kubectl create secret generic hyperfast-tokens --from-file=admin.token --from-file=read.token
# kubectl apply -k deploy/kubernetes
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - replicas.yaml
  - scaling.yaml
  - service.yaml
configMapGenerator:
  - name: hyperfast
    files:
      - hyperfastd.json
images:
  # Add newName: with the place you pushed the image to.
  - name: hyperfast
    newTag: 1.3.0
