{{- if eq .Values.topology "cluster" }}
apiVersion: v1
kind: Service
metadata:
  {{- include "russet.metadata" (list $ "coordinator") | nindent 2 }}
spec:
  clusterIP: None
  # One that is not ready can still say why.
  publishNotReadyAddresses: true
  selector:
    {{- include "russet.selector" (list $ "coordinator") | nindent 4 }}
  ports:
    - {name: http, port: 8081}
{{- end }}
