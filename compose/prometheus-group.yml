global:
  scrape_interval: 5s
  evaluation_interval: 15s
rule_files: [/etc/russet/rules.yaml]
scrape_configs:
  - job_name: russet-nodes
    metrics_path: /actuator/prometheus
    static_configs: [{targets: ["node-1:8379", "node-2:8380", "node-3:8381"]}]
  - job_name: russet-sentinels
    metrics_path: /actuator/prometheus
    static_configs: [{targets: ["sentinel-1:28379", "sentinel-2:28380", "sentinel-3:28381"]}]
  - job_name: russet-admin
    metrics_path: /actuator/prometheus
    static_configs: [{targets: ["admin:8080"]}]
