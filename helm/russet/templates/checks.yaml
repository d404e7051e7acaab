{{- /* What the schema cannot say, or not with a reason that helps. It renders nothing. */ -}}
{{- $auth := .Values.auth -}}
{{- $limit := .Values.node.resources.limits.memory -}}
{{- if not .Values.image.repository }}
{{- fail "image.repository: name the image that you have built from Russet's Dockerfile" }}
{{- else if and $auth.existingSecret (or $auth.password $auth.secondPassword) }}
{{- fail "auth.existingSecret: the passwords are that Secret's, so leave auth.password and auth.secondPassword empty" }}
{{- else if and $auth.secondPassword (not $auth.password) }}
{{- fail "auth.secondPassword: it needs auth.password" }}
{{- else if and (not $auth.enabled) (or $auth.existingSecret $auth.password) }}
{{- fail "auth.enabled: it is false, so the password that is given would protect nothing" }}
{{- else if ne .Values.tls.enabled (not (empty .Values.tls.existingSecret)) }}
{{- fail "tls.enabled and tls.existingSecret go together: name a Secret with tls.crt, tls.key and ca.crt" }}
{{- else if and .Values.admin.ingress.enabled (not (and .Values.admin.enabled .Values.admin.ingress.host)) }}
{{- fail "admin.ingress.enabled: it needs admin.enabled and admin.ingress.host" }}
{{- else if and (hasSuffix "Mi" $limit) (lt (trimSuffix "Mi" $limit | int) 384) }}
{{- fail "node.resources.limits.memory: a node needs at least 384Mi" }}
{{- else if and (eq .Values.topology "cluster") (not .Values.persistence.enabled) (not .Values.cluster.replicasPerShard) }}
{{- fail "persistence.enabled: a cluster without replicas needs volumes, or a restart would leave slots without an owner" }}
{{- end }}

{{- /* Upgrades that would hide data or stop failovers. Helm looks nothing up where it only renders. */ -}}
{{- if .Release.IsUpgrade }}
{{- $name := include "russet.name" . -}}
{{- $sentinels := lookup "apps/v1" "StatefulSet" .Release.Namespace (printf "%s-sentinel" $name) -}}
{{- $otherNodes := lookup "apps/v1" "StatefulSet" .Release.Namespace (printf "%s-%s" $name (ternary "node" "cluster" (eq .Values.topology "cluster"))) -}}
{{- $group := lookup "v1" "Service" .Release.Namespace $name | dig "spec" "selector" "russet.io/primary" .Values.sentinel.group -}}
{{- if or $otherNodes (and $sentinels (ne .Values.topology "sentinel")) }}
{{- fail "topology: only standalone can become sentinel; for any other change, install a second release and restore a backup into it" }}
{{- else if ne $group .Values.sentinel.group }}
{{- fail (printf "sentinel.group: it must stay '%s', or the Sentinels would forget which node is primary" $group) }}
{{- else if gt (dig "spec" "replicas" 0 $sentinels | int) (add .Values.sentinel.count 2) }}
{{- fail "sentinel.count: lower it by two at a time, with SENTINEL RESET * on each Sentinel in between, or no majority is left" }}
{{- end }}
{{- end }}
