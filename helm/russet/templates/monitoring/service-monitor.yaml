{{- $monitor := .Values.monitoring.serviceMonitor }}
{{- if $monitor.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- merge (dict "labels" (deepCopy $monitor.labels)) (include "russet.metadata" (list $ "metrics") | fromYaml) | toYaml | nindent 2 }}
spec:
  selector:
    matchLabels:
      {{- include "russet.releaseSelector" . | nindent 6 }}
  endpoints:
    - port: http
      path: /actuator/prometheus
      interval: {{ $monitor.interval }}
      relabelings:
        # The alerts know their targets by "russet" in the job's name.
        - {sourceLabels: [__meta_kubernetes_service_name], targetLabel: job, replacement: "{{ if not (contains "russet" (include "russet.name" .)) }}russet-{{ end }}$1"}
        # A pod's name outlasts its address.
        - {sourceLabels: [__meta_kubernetes_pod_name], targetLabel: instance}
{{- end }}
