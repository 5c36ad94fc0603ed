# Reads go here, to any replica that is ready. Graphs are published to the store.
apiVersion: v1
kind: Service
metadata:
  name: hyperfast
spec:
  selector: {app.kubernetes.io/name: hyperfast}
  ports:
    - {name: http, port: 7470, targetPort: http}
