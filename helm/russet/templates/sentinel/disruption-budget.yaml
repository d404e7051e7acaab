{{- if and .Values.disruptionBudget.enabled (eq .Values.topology "sentinel") }}
{{ include "russet.disruptionBudget" (list $ "sentinel") }}
{{- end }}
