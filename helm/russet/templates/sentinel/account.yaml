{{- if eq .Values.topology "sentinel" }}
{{ include "russet.account" (list $ "sentinel" (include "russet.sentinelRules" .) dict) }}
{{- end }}

{{- define "russet.sentinelRules" -}}
# To move the label that the Service follows.
- apiGroups: [""]
  resources: [pods]
  verbs: [get, patch]
  resourceNames:
    {{- range $i := until (include "russet.nodeCount" . | int) }}
    - {{ include "russet.nameOf" (list $ "node") }}-{{ $i }}
    {{- end }}
{{- end }}
