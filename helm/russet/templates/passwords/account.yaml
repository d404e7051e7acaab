{{- if .Values.auth.generate }}
{{- $hook := dict "helm.sh/hook" "pre-install,pre-upgrade" "helm.sh/hook-weight" "-1" "helm.sh/hook-delete-policy" "before-hook-creation,hook-succeeded" }}
{{ include "russet.account" (list $ "passwords" (include "russet.passwordRules" .) $hook) }}
{{- end }}

{{- define "russet.passwordRules" -}}
# Kubernetes cannot limit "create" to one name. It can read no Secret and change none, and the role ends with its Job.
- apiGroups: [""]
  resources: [secrets]
  verbs: [create]
{{- end }}
