{{- if .Values.monitoring.rules.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  {{- merge (dict "labels" (deepCopy .Values.monitoring.rules.labels)) (include "russet.metadata" (list $ "alerts") | fromYaml) | toYaml | nindent 2 }}
spec:
  {{- .Files.Get "alerts/rules.yaml" | nindent 2 }}
{{- end }}
