{{- if and .Values.disruptionBudget.enabled (ne .Values.topology "standalone") }}
{{ include "russet.disruptionBudget" (list $ "node") }}
{{- end }}
