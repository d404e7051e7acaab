{{/* The Secret that has the clients' password. */}}
{{- define "russet.clientSecret" -}}
{{- .Values.auth.existingSecret | default (printf "%s-%s" (include "russet.name" .) (ternary "passwords" "client" (empty .Values.auth.password))) -}}
{{- end }}

{{- define "russet.clientSecretKey" -}}
{{- ternary "password" .Values.auth.existingSecretKey (empty .Values.auth.existingSecret) -}}
{{- end }}

{{/* A pod gets only the passwords that it uses. Kubernetes keeps the files current, and nodes and Sentinels follow them. */}}
{{- define "russet.secretVolumes" -}}
{{- $ := first . -}}
{{- $component := last . -}}
{{- $own := include "russet.nameOf" (list $ "passwords") -}}
{{- $client := include "russet.clientSecret" $ -}}
- name: tmp
  emptyDir: {sizeLimit: 64Mi}
- name: passwords
  projected:
    sources:
      {{- if has $component (list "node" "sentinel" "test") }}
      - secret: {name: {{ quote $client }}, items: [{key: {{ include "russet.clientSecretKey" $ | quote }}, path: password}]}
      {{- end }}
      {{- if ne $component "test" }}
      - secret: {name: {{ $own }}, items: [{key: member-password, path: member-password}]}
      {{- end }}
      {{- if has $component (list "node" "sentinel") }}
      - secret: {name: {{ quote $client }}, optional: true, items: [{key: second-password, path: second-password}]}
      - secret: {name: {{ $own }}, optional: true, items: [{key: second-member-password, path: second-member-password}]}
      {{- end }}
      {{- if has $component (list "coordinator" "admin") }}
      - secret: {name: {{ $own }}, items: [{key: admin-password, path: admin-password}]}
      {{- end }}
{{- if $.Values.tls.enabled }}
- name: tls
  secret: {secretName: {{ quote $.Values.tls.existingSecret }}}
{{- end }}
{{- end }}

{{- define "russet.secretMounts" -}}
- {name: tmp, mountPath: /tmp}
- {name: passwords, mountPath: /passwords, readOnly: true}
{{- if .Values.tls.enabled }}
- {name: tls, mountPath: /tls, readOnly: true}
{{- end }}
{{- end }}

{{/* Takes (list $ PORT). The directives that nodes and Sentinels share. */}}
{{- define "russet.listening" -}}
{{- $ := first . -}}
bind * -::*
http-port {{ add (last .) 2000 }}
dir /data
deployment-id {{ $.Release.Namespace }}/{{ include "russet.name" $ }}
{{- if $.Values.auth.enabled }}
password-dir /passwords
{{- else }}
protected-mode no
{{- end }}
{{- if $.Values.tls.enabled }}
port 0
tls-port {{ last . }}
tls-cert-file /tls/tls.crt
tls-key-file /tls/tls.key
tls-ca-cert-file /tls/ca.crt
tls-auth-clients {{ ternary "yes" "no" $.Values.tls.authClients }}
tls-replication yes
{{- else }}
port {{ last . }}
{{- end }}
{{- end }}

{{/* Takes (list $ USER), and gives the arguments with which a Spring service reaches the nodes. */}}
{{- define "russet.nodeAccess" -}}
{{- $ := first . -}}
- --spring.config.import=configtree:/passwords/
{{- if $.Values.auth.enabled }}
- --russet.node.user={{ last . }}
- --russet.node.password={{ ternary "${password}" "${member-password}" (eq (last .) "default") }}
{{- end }}
{{- if $.Values.tls.enabled }}
- --russet.node.tls-ca-file=/tls/ca.crt
- --russet.node.tls-cert-file=/tls/tls.crt
- --russet.node.tls-key-file=/tls/tls.key
{{- end }}
{{- end }}

{{/* Takes a map. Helm reads a whole number as a float, which would print with an exponent. */}}
{{- define "russet.properties" -}}
{{- range $name, $value := . }}
- {{ printf "--russet.%s=%s" $name (ternary (toString $value) (toJson $value) (kindIs "string" $value)) | quote }}
{{- end }}
{{- end }}

{{/* Takes (list $ COMPONENT RULES ANNOTATIONS). */}}
{{- define "russet.account" -}}
{{- $member := slice . 0 2 -}}
{{- $name := include "russet.nameOf" $member -}}
{{- $metadata := include "russet.metadata" $member | fromYaml -}}
{{- with index . 3 }}{{ $_ := set $metadata "annotations" . }}{{ end -}}
apiVersion: v1
kind: ServiceAccount
metadata:
  {{- toYaml $metadata | nindent 2 }}
automountServiceAccountToken: false
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  {{- toYaml $metadata | nindent 2 }}
rules:
  {{- index . 2 | nindent 2 }}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  {{- toYaml $metadata | nindent 2 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: {{ $name }}}
subjects:
  - {kind: ServiceAccount, name: {{ $name }}, namespace: {{ (first .).Release.Namespace | quote }}}
{{- end }}
