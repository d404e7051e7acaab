{{- if eq .Values.topology "cluster" }}
{{- $coordinator := list $ "coordinator" -}}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  {{- include "russet.metadata" $coordinator | nindent 2 }}
spec:
  # The cluster serves and fails over without it.
  replicas: 1
  serviceName: {{ include "russet.nameOf" $coordinator }}
  # Otherwise a pod that a bad value keeps from starting would hold up the upgrade that corrects it.
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      {{- include "russet.selector" $coordinator | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "russet.podLabels" $coordinator | nindent 8 }}
      annotations:
        {{- toYaml .Values.pods.annotations | nindent 8 }}
    spec:
      {{- include "russet.podSpec" $coordinator | nindent 6 }}
      containers:
        - name: coordinator
          {{- include "russet.container" . | nindent 10 }}
          args:
            - coordinator
            {{- include "russet.nodeAccess" (list $ "member") | nindent 12 }}
            - --russet.admin-password=${admin-password}
            - --russet.data-dir=/data/raft
            - --russet.shards={{ int .Values.cluster.shards }}
            - --russet.replicas-per-shard={{ int .Values.cluster.replicasPerShard }}
            - --russet.kubernetes.stateful-set={{ include "russet.nameOf" (list $ "node") }}
            - --russet.kubernetes.service={{ include "russet.nameOf" (list $ "node") }}
            - --russet.kubernetes.domain={{ .Values.clusterDomain }}
            {{- include "russet.properties" .Values.coordinator.properties | indent 12 }}
          ports:
            - {name: http, containerPort: 8081}
          {{- include "russet.probes" . | nindent 10 }}
          resources:
            {{- toYaml .Values.coordinator.resources | nindent 12 }}
          volumeMounts:
            - {name: data, mountPath: /data}
            {{- include "russet.secretMounts" . | nindent 12 }}
      volumes:
        {{- include "russet.secretVolumes" $coordinator | nindent 8 }}
{{- include "russet.dataVolume" (list $ "1Gi") }}
{{- end }}
