# Reads go here, to any replica that is ready.
apiVersion: v1
kind: Service
metadata:
  name: hyperfast
spec:
  selector: {app.kubernetes.io/name: hyperfast}
  ports:
    - {name: http, port: 7470, targetPort: http}
---
# Loads go to each replica by name: hyperfast-0.hyperfast-replicas, and so on.
apiVersion: v1
kind: Service
metadata:
  name: hyperfast-replicas
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app.kubernetes.io/name: hyperfast}
  ports:
    - {name: http, port: 7470, targetPort: http}
