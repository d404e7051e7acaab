{{- if .Values.monitoring.dashboards.enabled }}
{{- range $path, $_ := .Files.Glob "dashboards/*.json" }}
{{- $name := printf "dashboard-%s" (base $path | trimSuffix ".json") }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  {{- merge (dict "labels" (deepCopy $.Values.monitoring.dashboards.labels)) (include "russet.metadata" (list $ $name) | fromYaml) | toYaml | nindent 2 }}
data:
  russet-{{ base $path }}: {{ $.Files.Get $path | toJson }}
{{- end }}
{{- end }}
