{{- if .Values.auth.generate }}
{{- $passwords := list $ "passwords" -}}
# Passwords are made in the cluster and not here, so that every rendering is the same. The Secret outlives the release, as the volumes do.
apiVersion: batch/v1
kind: Job
metadata:
  {{- include "russet.metadata" $passwords | nindent 2 }}
  annotations:
    helm.sh/hook: pre-install,pre-upgrade
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  backoffLimit: 3
  template:
    metadata:
      labels:
        {{- include "russet.podLabels" $passwords | nindent 8 }}
      annotations:
        {{- toYaml .Values.pods.annotations | nindent 8 }}
    spec:
      {{- include "russet.podSpec" $passwords | nindent 6 }}
      restartPolicy: Never
      containers:
        - name: passwords
          {{- include "russet.container" . | nindent 10 }}
          {{- include "russet.toolResources" . | nindent 10 }}
          args: [make-passwords, --russet.secret={{ include "russet.nameOf" $passwords }}]
{{- end }}
