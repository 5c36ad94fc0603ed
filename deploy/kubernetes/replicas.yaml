# Each replica maps its own copy of the graphs, so no shared file system is needed.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: hyperfast
spec:
  serviceName: hyperfast-replicas
  replicas: 2
  selector:
    matchLabels: {app.kubernetes.io/name: hyperfast}
  template:
    metadata:
      labels: {app.kubernetes.io/name: hyperfast}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # Longer than stop_delay_ms and stop_timeout_ms together.
      terminationGracePeriodSeconds: 30
      securityContext:
        runAsNonRoot: true
        runAsUser: 7470
        runAsGroup: 7470
        fsGroup: 7470
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: hyperfast}
      initContainers:
        - name: catch-up
          image: hyperfast
          command: [sh, /etc/hyperfast/catch-up, /var/lib/hyperfast]
          env:
            - {name: HYPERFAST_SERVER, value: "http://hyperfast:7470"}
            - {name: HYPERFAST_TOKEN_FILE, value: /etc/hyperfast-tokens/read.token}
          securityContext: &unprivileged
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts: &mounts
            - {name: graphs, mountPath: /var/lib/hyperfast}
            - {name: settings, mountPath: /etc/hyperfast, readOnly: true}
            - {name: tokens, mountPath: /etc/hyperfast-tokens, readOnly: true}
      containers:
        - name: hyperfastd
          image: hyperfast
          command: [hyperfastd, --config, /etc/hyperfast/hyperfastd.json]
          ports:
            - {name: http, containerPort: 7470}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
            failureThreshold: 2
          resources:
            # Mapped graphs count as memory: allow their size twice, for a swap, plus 1 GiB.
            requests: {cpu: "1", memory: 2Gi}
            limits: {memory: 2Gi}
          securityContext: *unprivileged
          volumeMounts: *mounts
      volumes:
        - name: settings
          configMap: {name: hyperfast}
        - name: tokens
          secret: {secretName: hyperfast-tokens, defaultMode: 288}  # 0440
  volumeClaimTemplates:
    - metadata:
        name: graphs
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: hyperfast
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: hyperfast}
