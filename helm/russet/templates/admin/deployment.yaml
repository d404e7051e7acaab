{{- if .Values.admin.enabled }}
{{- $admin := list $ "admin" -}}
{{- $name := include "russet.nameOf" $admin -}}
{{- $inNamespace := printf "%s.%s" $name .Release.Namespace -}}
{{- $hosts := list $name $inNamespace (printf "%s.svc" $inNamespace) (include "russet.domainOf" $admin) .Values.admin.ingress.host -}}
apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "russet.metadata" $admin | nindent 2 }}
spec:
  # Sessions and history are in its memory.
  replicas: 1
  selector:
    matchLabels:
      {{- include "russet.selector" $admin | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "russet.podLabels" $admin | nindent 8 }}
      annotations:
        {{- toYaml .Values.pods.annotations | nindent 8 }}
    spec:
      {{- include "russet.podSpec" $admin | nindent 6 }}
      containers:
        - name: admin
          {{- include "russet.container" . | nindent 10 }}
          args:
            - admin
            {{- include "russet.nodeAccess" (list $ "member") | nindent 12 }}
            - --russet.admin-password=${admin-password}
            - --russet.hosts={{ compact $hosts | join "," }}
            - --russet.restore-dir=/data
            - --russet.nodes={{ include "russet.addresses" (list $ "node" (include "russet.nodeCount" .) 6379) }}
            {{- if eq .Values.topology "sentinel" }}
            - --russet.sentinels={{ include "russet.addresses" (list $ "sentinel" .Values.sentinel.count 26379) }}
            {{- if .Values.auth.enabled }}
            - --russet.sentinel.user=member
            - --russet.sentinel.password=${member-password}
            {{- end }}
            {{- else if eq .Values.topology "cluster" }}
            - --russet.coordinators={{ include "russet.addresses" (list $ "coordinator" 1 8081) }}
            {{- end }}
            {{- include "russet.properties" .Values.admin.properties | indent 12 }}
          env:
            {{- toYaml .Values.admin.extraEnv | nindent 12 }}
          ports:
            - {name: http, containerPort: 8080}
          {{- include "russet.probes" . | nindent 10 }}
          resources:
            {{- toYaml .Values.admin.resources | nindent 12 }}
          volumeMounts:
            - {name: data, mountPath: /data}
            {{- include "russet.secretMounts" . | nindent 12 }}
      volumes:
        - {name: data, emptyDir: {}}
        {{- include "russet.secretVolumes" $admin | nindent 8 }}
{{- end }}
