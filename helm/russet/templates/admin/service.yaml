{{- if .Values.admin.enabled }}
apiVersion: v1
kind: Service
metadata:
  {{- include "russet.metadata" (list $ "admin") | nindent 2 }}
spec:
  selector:
    {{- include "russet.selector" (list $ "admin") | nindent 4 }}
  ports:
    - {name: http, port: 8080}
{{- end }}
