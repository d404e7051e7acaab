apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "russet.metadata" (list $ "node") | nindent 2 }}
data:
  redis.conf: |
    {{- include "russet.nodeConfig" . | nindent 4 }}

{{- define "russet.nodeConfig" -}}
{{ include "russet.listening" (list $ 6379) }}
appendonly yes
save ""
repl-diskless-sync-delay 1
{{- if eq .Values.topology "sentinel" }}
sentinel-addresses {{ include "russet.addresses" (list $ "sentinel" .Values.sentinel.count 26379) | replace "," " " }}
sentinel-group {{ .Values.sentinel.group }}
# A stopping primary serves on until it has handed over. The cluster's DNS may give the Sentinels a replica's old address for 30 s.
shutdown-timeout 40
{{- else if eq .Values.topology "cluster" }}
cluster-enabled yes
cluster-node-timeout {{ int .Values.cluster.nodeTimeoutMilliseconds }}
cluster-preferred-endpoint-type hostname
cluster-slot-stats-enabled yes
cluster-ready-needs-slots yes
{{- if .Values.tls.enabled }}
tls-cluster yes
{{- end }}
{{- end }}
{{- if .Values.auth.usersSecret }}
include /users/users.conf
{{- end }}
{{- with .Values.node.config }}
{{ . | replace "\r" "" | trimPrefix "\ufeff" | trim }}
{{- end }}
{{- end }}
