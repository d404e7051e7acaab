{{- define "russet.podLabels" -}}
{{ include "russet.selector" . }}
{{- with (first .).Values.pods.labels }}
{{ toYaml . }}
{{- end }}
{{- end }}

{{/* Only the components that call Kubernetes have an account and its token. */}}
{{- define "russet.podSpec" -}}
{{- $ := first . -}}
{{- $calls := has (last .) (list "sentinel" "coordinator" "passwords") -}}
{{- if $calls -}}
serviceAccountName: {{ include "russet.nameOf" . }}
{{ end -}}
automountServiceAccountToken: {{ $calls }}
{{- /* Variables such as RUSSET_ADMIN_PORT would read as properties. */}}
enableServiceLinks: false
{{- /* Members use full names, which need no search through the pod's domains. */}}
dnsConfig:
  options: [{name: ndots, value: "3"}]
securityContext:
  runAsNonRoot: true
  seccompProfile: {type: RuntimeDefault}
  fsGroupChangePolicy: OnRootMismatch
  {{- range $field := list "runAsUser" "runAsGroup" "fsGroup" }}
  {{- with get $.Values.pods $field }}
  {{ $field }}: {{ int64 . }}
  {{- end }}
  {{- end }}
{{- with $.Values.image.pullSecrets }}
imagePullSecrets:
  {{- range . }}
  - name: {{ quote . }}
  {{- end }}
{{- end }}
{{- range $field := list "nodeSelector" "tolerations" "affinity" "priorityClassName" }}
{{- with get $.Values.pods $field }}
{{ toYaml (dict $field .) }}
{{- end }}
{{- end }}
{{- end }}

{{- define "russet.spread" -}}
{{- $member := . -}}
{{- $spread := (first .).Values.spread -}}
{{- $rules := list -}}
{{- range $key, $wish := dict "kubernetes.io/hostname" $spread.hosts "topology.kubernetes.io/zone" $spread.zones }}
{{- if ne $wish "none" }}
{{- $rules = append $rules (dict
      "topologyKey" $key
      "maxSkew" 1
      "whenUnsatisfiable" (ternary "DoNotSchedule" "ScheduleAnyway" (eq $wish "required"))
      "labelSelector" (dict "matchLabels" (include "russet.selector" $member | fromYaml))) }}
{{- end }}
{{- end -}}
{{ toYaml (dict "topologySpreadConstraints" $rules) }}
{{- end }}

{{- define "russet.container" -}}
image: {{ printf "%s:%s" .Values.image.repository (.Values.image.tag | default .Chart.AppVersion) | quote }}
imagePullPolicy: {{ .Values.image.pullPolicy }}
terminationMessagePolicy: FallbackToLogsOnError
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{- define "russet.toolResources" -}}
resources:
  requests: {cpu: 100m, memory: 128Mi}
  limits: {memory: 256Mi}
{{- end }}

{{/* A node is live while it loads, so no size of data outlasts the start-up probe. */}}
{{- define "russet.probes" -}}
startupProbe:
  httpGet: {path: /actuator/health/liveness, port: http}
  periodSeconds: 2
  timeoutSeconds: 5
  failureThreshold: 90
livenessProbe:
  httpGet: {path: /actuator/health/liveness, port: http}
  periodSeconds: 10
  timeoutSeconds: 5
  failureThreshold: 6
readinessProbe:
  httpGet: {path: /actuator/health/readiness, port: http}
  periodSeconds: 2
  timeoutSeconds: 5
  failureThreshold: 2
{{- end }}

{{- define "russet.podName" -}}
- name: POD_NAME
  valueFrom: {fieldRef: {fieldPath: metadata.name}}
{{- end }}

{{/* Takes (list $ SIZE), and ends a StatefulSet's spec, whose last field so far must be its pod's volumes. */}}
{{- define "russet.dataVolume" -}}
{{- $persistence := (first .).Values.persistence -}}
{{- if $persistence.enabled }}
  volumeClaimTemplates:
    - metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $persistence.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources: {requests: {storage: {{ last . }}}}
{{- else }}
        - {name: data, emptyDir: {}}
{{- end }}
{{- end }}

{{/* Takes (list $ COMPONENT). */}}
{{- define "russet.disruptionBudget" -}}
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "russet.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "russet.selector" . | nindent 6 }}
{{- end }}
