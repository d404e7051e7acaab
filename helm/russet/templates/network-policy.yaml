{{- if .Values.networkPolicy.enabled }}
# The cluster bus has no sign-in without TLS, so only this release's pods reach it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  {{- include "russet.metadata" (list $ "network") | nindent 2 }}
spec:
  podSelector:
    matchLabels:
      {{- include "russet.releaseSelector" . | nindent 6 }}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels:
              {{- include "russet.releaseSelector" . | nindent 14 }}
    {{- with .Values.networkPolicy.clients }}
    - from:
        {{- toYaml . | nindent 8 }}
      ports: [{port: 6379}, {port: 26379}]
    {{- end }}
    {{- with .Values.networkPolicy.http }}
    - from:
        {{- toYaml . | nindent 8 }}
      ports: [{port: 8379}, {port: 28379}, {port: 8080}, {port: 8081}]
    {{- end }}
{{- end }}
