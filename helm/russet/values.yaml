# docs/kubernetes.md says how to install, scale and upgrade. values.schema.json has every limit.

# standalone: one node. sentinel: a primary and its replicas under Sentinels. cluster: shards under a coordinator.
topology: sentinel

image:
  # Needed: where you have pushed the image that the Dockerfile builds.
  repository: ""
  # The chart's appVersion if empty.
  tag: ""
  pullPolicy: IfNotPresent
  # Names of Secrets.
  pullSecrets: []

# What every object's name begins with. If empty, the release's name, and "-russet" unless it has that word.
fullnameOverride: ""
clusterDomain: cluster.local

auth:
  # false lets in every client that reaches a node. The admin API still needs its password.
  enabled: true
  # The clients' password comes from this Secret of yours, or else from the value below, or else is made in the cluster.
  existingSecret: ""
  existingSecretKey: password
  password: ""
  # Works beside the password, while you change it. In an existingSecret it is the key second-password.
  secondPassword: ""
  # A Job makes the Secret NAME-passwords once. With false, you do: it needs the keys member-password and admin-password,
  # and password unless that is given above.
  generate: true
  # A Secret whose key users.conf has "user" lines, as in redis.conf.
  usersSecret: ""

tls:
  # For clients, replication, the Sentinels and the cluster bus. There is then no plain RESP port.
  enabled: false
  # With tls.crt, tls.key and ca.crt. The certificate serves both ends of a connection.
  existingSecret: ""
  # Whether clients need a certificate too.
  authClients: false

node:
  # Lines of redis.conf. They override the chart's.
  config: ""
  # A node divides the memory limit itself; docs/sizing.md says how much of it holds data.
  resources:
    requests: {cpu: 500m, memory: 1Gi}
    limits: {memory: 1Gi}
  # The pause between two pods of a rolling restart, in which clients settle. Older versions of Kubernetes skip it.
  minReadySeconds: 10
  # For handing over and saving.
  terminationGracePeriodSeconds: 120
  extraEnv: []

persistence:
  # false keeps all files in an emptyDir, which goes with its pod.
  enabled: true
  # The cluster's default if empty.
  storageClass: ""
  # Of each node's volume. Sentinels and the coordinator take 1Gi.
  size: 8Gi

sentinel:
  group: mymaster
  # Beside the primary.
  replicas: 2
  # The quorum is a majority of them.
  count: 3
  downAfterMilliseconds: 5000
  failoverTimeoutMilliseconds: 60000
  # Lines of sentinel.conf.
  config: ""
  resources:
    requests: {cpu: 100m, memory: 256Mi}
    limits: {memory: 384Mi}

cluster:
  # Change either and upgrade: the coordinator adds pods and reshards, or drains pods and then removes them.
  shards: 3
  replicasPerShard: 1
  nodeTimeoutMilliseconds: 5000

coordinator:
  # Under "russet.", such as {lost-after: 10m}. See docs/coordinator.md.
  properties: {}
  resources:
    requests: {cpu: 100m, memory: 320Mi}
    limits: {memory: 512Mi}

admin:
  enabled: true
  # Under "russet.", such as {oidc.issuer: ...}. See docs/admin.md.
  properties: {}
  resources:
    requests: {cpu: 100m, memory: 320Mi}
    limits: {memory: 640Mi}
  extraEnv: []
  ingress:
    enabled: false
    className: ""
    host: ""
    # A Secret with the host's certificate.
    tlsSecret: ""
    annotations: {}

# For all pods.
pods:
  labels: {}
  annotations: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  priorityClassName: ""
  # Set the three to null where the platform assigns them.
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001

# Of nodes, and of Sentinels: preferred, required or none. With required, a pod waits until it can be placed evenly.
spread:
  hosts: preferred
  zones: preferred

disruptionBudget:
  # Lets one node and one Sentinel be evicted at a time.
  enabled: true

networkPolicy:
  enabled: true
  # Who may reach the RESP ports, as a NetworkPolicy's "from". The default is the pods of this namespace.
  clients:
    - podSelector: {}
  # Who may reach metrics and the console. The default is all pods of the cluster.
  http:
    - namespaceSelector: {}

monitoring:
  # These two need the Prometheus Operator.
  serviceMonitor:
    enabled: false
    interval: 15s
    labels: {}
  # The rules cover every release that a Prometheus scrapes, so one release is enough.
  rules:
    enabled: false
    labels: {}
  # ConfigMaps, for Grafana's sidecar.
  dashboards:
    enabled: false
    labels: {grafana_dashboard: "1"}
