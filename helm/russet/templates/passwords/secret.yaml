{{- if .Values.auth.password }}
apiVersion: v1
kind: Secret
metadata:
  {{- include "russet.metadata" (list $ "client") | nindent 2 }}
data:
  password: {{ b64enc .Values.auth.password | quote }}
  second-password: {{ b64enc .Values.auth.secondPassword | quote }}
{{- end }}
