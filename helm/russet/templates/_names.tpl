{{/* A helper that concerns one component takes (list $ COMPONENT): node, sentinel, coordinator, admin, passwords or test. */}}

{{- define "russet.name" -}}
{{- $name := .Values.fullnameOverride | default (ternary .Release.Name (printf "%s-russet" .Release.Name) (contains "russet" .Release.Name)) -}}
{{- if or (gt (len $name) 40) (not (regexMatch "^[a-z]([-a-z0-9]*[a-z0-9])?$" $name)) -}}
{{- fail (printf "the name '%s' must begin with a letter, and have at most 40 letters, digits and dashes: set fullnameOverride" $name) -}}
{{- end -}}
{{- $name -}}
{{- end }}

{{/* A cluster's nodes have names and so volumes of their own: a change of topology must not put a shard's data in a group. */}}
{{- define "russet.nameOf" -}}
{{- $ := first . -}}
{{- $component := last . -}}
{{- include "russet.name" $ }}-{{ ternary "cluster" $component (and (eq $component "node") (eq $.Values.topology "cluster")) -}}
{{- end }}

{{/* Of the component's Service. A pod's name is in front of that. */}}
{{- define "russet.domainOf" -}}
{{- $ := first . -}}
{{- include "russet.nameOf" . }}.{{ $.Release.Namespace }}.svc.{{ $.Values.clusterDomain -}}
{{- end }}

{{/* Takes (list $ COMPONENT COUNT PORT), and gives host:port,host:port. */}}
{{- define "russet.addresses" -}}
{{- $member := slice . 0 2 -}}
{{- $port := int (index . 3) -}}
{{- range $i := until (int (index . 2)) -}}
{{- if $i }},{{ end }}{{ include "russet.nameOf" $member }}-{{ $i }}.{{ include "russet.domainOf" $member }}:{{ $port -}}
{{- end -}}
{{- end }}

{{- define "russet.replicasPerPrimary" -}}
{{- get (dict "standalone" 0 "sentinel" .Values.sentinel.replicas "cluster" .Values.cluster.replicasPerShard) .Values.topology | int -}}
{{- end }}

{{- define "russet.nodeCount" -}}
{{- mul (ternary .Values.cluster.shards 1 (eq .Values.topology "cluster")) (add1 (include "russet.replicasPerPrimary" .)) -}}
{{- end }}

{{- define "russet.releaseSelector" -}}
app.kubernetes.io/name: russet
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end }}

{{- define "russet.selector" -}}
{{ include "russet.releaseSelector" (first .) }}
app.kubernetes.io/component: {{ last . }}
{{- end }}

{{- define "russet.labels" -}}
{{- $ := first . -}}
{{ include "russet.selector" . }}
app.kubernetes.io/version: {{ $.Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ $.Release.Service }}
helm.sh/chart: {{ $.Chart.Name }}-{{ $.Chart.Version | replace "+" "_" }}
{{- end }}

{{/* The metadata of an object that is named after its component. */}}
{{- define "russet.metadata" -}}
name: {{ include "russet.nameOf" . }}
namespace: {{ (first .).Release.Namespace | quote }}
labels:
  {{- include "russet.labels" . | nindent 2 }}
{{- end }}
