{{- if eq .Values.topology "sentinel" }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "russet.metadata" (list $ "sentinel") | nindent 2 }}
data:
  sentinel.conf: |
    {{- include "russet.sentinelConfig" . | nindent 4 }}
{{- end }}

{{- define "russet.sentinelConfig" -}}
{{- $sentinel := .Values.sentinel -}}
{{ include "russet.listening" (list $ 26379) }}
sentinel-state-file /data/sentinel.state
sentinel-pod-label russet.io/primary
sentinel announce-hostnames yes
# Only the first primary. Later ones are in the state file.
sentinel monitor {{ $sentinel.group }} {{ include "russet.addresses" (list $ "node" 1 6379) | replace ":" " " }} {{ add1 (div $sentinel.count 2) }}
sentinel down-after-milliseconds {{ $sentinel.group }} {{ int $sentinel.downAfterMilliseconds }}
sentinel failover-timeout {{ $sentinel.group }} {{ int $sentinel.failoverTimeoutMilliseconds }}
{{- with $sentinel.config }}
{{ . | replace "\r" "" | trimPrefix "\ufeff" | trim }}
{{- end }}
{{- end }}
