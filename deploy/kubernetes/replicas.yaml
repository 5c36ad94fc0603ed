# Each replica fetches its own copy of the graphs from the store, so any pod may be thrown away.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: hyperfast
spec:
  # No `replicas`: each apply would undo the autoscaler's choice.
  selector:
    matchLabels: {app.kubernetes.io/name: hyperfast}
  strategy:
    # An old pod goes only when a new one has the graphs, so a rollout is safe with the store down.
    rollingUpdate: {maxUnavailable: 0, maxSurge: 25%}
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
      containers:
        - name: hyperfastd
          image: hyperfast
          command: [hyperfastd, --config, /etc/hyperfast/hyperfastd.json]
          envFrom:
            # The variables that a private store needs, such as AWS_ACCESS_KEY_ID.
            - secretRef: {name: hyperfast-store, optional: true}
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
            requests: {cpu: "1", memory: 2Gi, ephemeral-storage: 10Gi}
            limits: {memory: 2Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: graphs, mountPath: /var/lib/hyperfast}
            - {name: settings, mountPath: /etc/hyperfast, readOnly: true}
            - {name: tokens, mountPath: /etc/hyperfast-tokens, readOnly: true}
      volumes:
        # Room for the served version, the kept ones and a download. Past it the pod is evicted.
        - name: graphs
          emptyDir: {sizeLimit: 10Gi}
        - name: settings
          configMap: {name: hyperfast}
        - name: tokens
          secret: {secretName: hyperfast-tokens, defaultMode: 288}  # 0440
