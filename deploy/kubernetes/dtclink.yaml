# Two nodes on PostgreSQL. First:
#   kubectl create secret generic dtclink --from-literal=database=postgres://... \
#     --from-literal=page-token=... --from-literal=mq-password=...
apiVersion: v1
kind: ConfigMap
metadata: { name: dtclink }
data:
  dtclink.yaml: |
    state: { file: /etc/secrets/database }
    catalog: 2
    http: { host: 0.0.0.0, port: 9464, token: { file: /etc/secrets/page-token } }
    sources:
      - name: settlement
        kind: mq
        queueManager: QM1
        queue: DTC.OUT
        channel: DTCLINK.SVRCONN
        connection: mq.example(1414)
        user: app
        password: { file: /etc/secrets/mq-password }
      # An sftp source needs `spool: /var/spool/dtclink/NAME`, and a ReadWriteMany volume mounted at
      # /var/spool/dtclink. Its default is in /tmp, which goes with the pod.
    consumers:
      - { name: bus, kind: nats, url: "nats://nats.example:4222" }
---
apiVersion: apps/v1
kind: Deployment
metadata: { name: dtclink }
spec:
  replicas: 2
  selector: { matchLabels: { app: dtclink } }
  template:
    metadata: { labels: { app: dtclink } }
    spec:
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 90
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        fsGroup: 10001
        seccompProfile: { type: RuntimeDefault }
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector: { matchLabels: { app: dtclink } }
      containers:
        - name: dtclink
          # Built from deploy/Dockerfile, and pushed where your cluster can pull it.
          image: dtclink:0.2.0
          ports: [{ name: http, containerPort: 9464 }]
          # A node that starts while the database is away waits for it before it listens.
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 5, failureThreshold: 120 }
          livenessProbe: { httpGet: { path: /healthz, port: http }, timeoutSeconds: 10 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, timeoutSeconds: 10 }
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: config, mountPath: /etc/dtclink, readOnly: true }
            - { name: secrets, mountPath: /etc/secrets, readOnly: true }
            - { name: home, mountPath: /var/lib/dtclink }
            - { name: tmp, mountPath: /tmp }
      volumes:
        - { name: config, configMap: { name: dtclink } }
        - { name: secrets, secret: { secretName: dtclink } }
        - { name: home, emptyDir: {} }
        - { name: tmp, emptyDir: {} }
---
apiVersion: v1
kind: Service
metadata: { name: dtclink }
spec:
  selector: { app: dtclink }
  ports: [{ name: http, port: 9464, targetPort: http }]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: { name: dtclink }
spec:
  minAvailable: 1
  selector: { matchLabels: { app: dtclink } }
