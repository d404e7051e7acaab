apiVersion: v2
name: russet
description: A Redis-compatible data platform, as one node, a group under Sentinels, or a cluster.
type: application
version: 0.1.0
appVersion: 0.1.0-SNAPSHOT
kubeVersion: ">=1.27.0-0"
keywords: [redis, cache, database]
