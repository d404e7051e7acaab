{{- $test := list $ "test" -}}
apiVersion: v1
kind: Pod
metadata:
  name: {{ include "russet.nameOf" $test }}
  namespace: {{ .Release.Namespace | quote }}
  labels:
    {{- include "russet.podLabels" $test | nindent 4 }}
  annotations:
    {{- merge (dict "helm.sh/hook" "test") .Values.pods.annotations | toYaml | nindent 4 }}
spec:
  {{- include "russet.podSpec" $test | nindent 2 }}
  restartPolicy: Never
  containers:
    - name: test
      {{- include "russet.container" . | nindent 6 }}
      {{- include "russet.toolResources" . | nindent 6 }}
      args:
        - smoke-test
        {{- include "russet.nodeAccess" (list $ "default") | nindent 8 }}
        - --russet.address={{ include "russet.name" . }}.{{ .Release.Namespace }}.svc.{{ .Values.clusterDomain }}:6379
        - --russet.replicas={{ include "russet.replicasPerPrimary" . }}
      volumeMounts:
        {{- include "russet.secretMounts" . | nindent 8 }}
  volumes:
    {{- include "russet.secretVolumes" $test | nindent 4 }}
