# What clients connect to. Under Sentinels it leads to the primary. In a cluster it leads to any node, which names the others.
apiVersion: v1
kind: Service
metadata:
  name: {{ include "russet.name" . }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "russet.labels" (list $ "entry") | nindent 4 }}
spec:
  selector:
    {{- include "russet.selector" (list $ "node") | nindent 4 }}
    {{- if eq .Values.topology "sentinel" }}
    russet.io/primary: {{ quote .Values.sentinel.group }}
    {{- end }}
  ports:
    - {name: redis, port: 6379}
