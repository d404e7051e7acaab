apiVersion: v1
kind: Service
metadata:
  {{- include "russet.metadata" (list $ "node") | nindent 2 }}
spec:
  clusterIP: None
  # Nodes become ready by reaching each other.
  publishNotReadyAddresses: true
  selector:
    {{- include "russet.selector" (list $ "node") | nindent 4 }}
  ports:
    - {name: redis, port: 6379}
    - {name: http, port: 8379}
