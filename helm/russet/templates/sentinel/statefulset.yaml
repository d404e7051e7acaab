{{- if eq .Values.topology "sentinel" }}
{{- $sentinel := list $ "sentinel" -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "russet.metadata" $sentinel | nindent 2 }}
spec:
  replicas: {{ int .Values.sentinel.count }}
  serviceName: {{ include "russet.nameOf" $sentinel }}
  # None is ready without a quorum.
  podManagementPolicy: Parallel
  minReadySeconds: {{ int .Values.node.minReadySeconds }}
  selector:
    matchLabels:
      {{- include "russet.selector" $sentinel | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "russet.podLabels" $sentinel | nindent 8 }}
      annotations:
        {{- merge (dict "russet.io/config" (include "russet.sentinelConfig" . | sha256sum)) .Values.pods.annotations | toYaml | nindent 8 }}
    spec:
      {{- include "russet.podSpec" $sentinel | nindent 6 }}
      {{- include "russet.spread" $sentinel | nindent 6 }}
      containers:
        - name: sentinel
          {{- include "russet.container" . | nindent 10 }}
          args:
            - sentinel
            - /etc/russet/sentinel.conf
            - --sentinel
            - announce-ip
            - $(POD_NAME).{{ include "russet.domainOf" $sentinel }}
          env:
            {{- include "russet.podName" . | nindent 12 }}
          ports:
            - {name: sentinel, containerPort: 26379}
            - {name: http, containerPort: 28379}
          {{- include "russet.probes" . | nindent 10 }}
          resources:
            {{- toYaml .Values.sentinel.resources | nindent 12 }}
          volumeMounts:
            - {name: data, mountPath: /data}
            - {name: config, mountPath: /etc/russet, readOnly: true}
            {{- include "russet.secretMounts" . | nindent 12 }}
      volumes:
        - name: config
          configMap: {name: {{ include "russet.nameOf" $sentinel }}}
        {{- include "russet.secretVolumes" $sentinel | nindent 8 }}
{{- include "russet.dataVolume" (list $ "1Gi") }}
{{- end }}
