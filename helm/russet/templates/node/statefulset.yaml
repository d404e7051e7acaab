{{- $node := list $ "node" -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "russet.metadata" $node | nindent 2 }}
spec:
  {{- if eq .Values.topology "cluster" }}
  # No replicas: the coordinator sets them, so that no upgrade, rollback or sync can remove a pod that has slots.
  {{- else }}
  replicas: {{ include "russet.nodeCount" . }}
  {{- end }}
  serviceName: {{ include "russet.nameOf" $node }}
  # After a full stop no node is ready until the others are there to compare data with.
  podManagementPolicy: Parallel
  minReadySeconds: {{ int .Values.node.minReadySeconds }}
  selector:
    matchLabels:
      {{- include "russet.selector" $node | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "russet.podLabels" $node | nindent 8 }}
      annotations:
        {{- merge (dict "russet.io/config" (include "russet.nodeConfig" . | sha256sum)) .Values.pods.annotations | toYaml | nindent 8 }}
    spec:
      {{- include "russet.podSpec" $node | nindent 6 }}
      {{- include "russet.spread" $node | nindent 6 }}
      terminationGracePeriodSeconds: {{ int .Values.node.terminationGracePeriodSeconds }}
      containers:
        - name: node
          {{- include "russet.container" . | nindent 10 }}
          args:
            - server
            - /etc/russet/redis.conf
            - {{ ternary "--cluster-announce-hostname" "--replica-announce-ip" (eq .Values.topology "cluster") }}
            - $(POD_NAME).{{ include "russet.domainOf" $node }}
          env:
            {{- include "russet.podName" . | nindent 12 }}
            {{- with .Values.node.extraEnv }}
            {{- toYaml . | nindent 12 }}
            {{- end }}
          ports:
            - {name: redis, containerPort: 6379}
            - {name: http, containerPort: 8379}
            {{- if eq .Values.topology "cluster" }}
            - {name: bus, containerPort: 16379}
            {{- end }}
          {{- include "russet.probes" . | nindent 10 }}
          resources:
            {{- toYaml .Values.node.resources | nindent 12 }}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: config, mountPath: /etc/russet, readOnly: true}
            {{- include "russet.secretMounts" . | nindent 12 }}
            {{- if .Values.auth.usersSecret }}
            - {name: users, mountPath: /users, readOnly: true}
            {{- end }}
      volumes:
        - name: config
          configMap: {name: {{ include "russet.nameOf" $node }}}
        {{- include "russet.secretVolumes" $node | nindent 8 }}
        {{- with .Values.auth.usersSecret }}
        - name: users
          secret: {secretName: {{ quote . }}}
        {{- end }}
{{- include "russet.dataVolume" (list $ .Values.persistence.size) }}
