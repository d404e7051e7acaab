{{- if eq .Values.topology "cluster" }}
{{ include "russet.account" (list $ "coordinator" (include "russet.coordinatorRules" .) dict) }}
{{- end }}

{{- define "russet.coordinatorRules" -}}
- apiGroups: [apps]
  resources: [statefulsets/scale]
  verbs: [get, patch]
  resourceNames: [{{ include "russet.nameOf" (list $ "node") }}]
# For each node's host and zone.
- apiGroups: [discovery.k8s.io]
  resources: [endpointslices]
  verbs: [list]
{{- end }}
