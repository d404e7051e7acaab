{{- if eq .Values.topology "sentinel" }}
apiVersion: v1
kind: Service
metadata:
  {{- include "russet.metadata" (list $ "sentinel") | nindent 2 }}
spec:
  clusterIP: None
  # Sentinels become ready by reaching each other.
  publishNotReadyAddresses: true
  selector:
    {{- include "russet.selector" (list $ "sentinel") | nindent 4 }}
  ports:
    - {name: sentinel, port: 26379}
    - {name: http, port: 28379}
{{- end }}
