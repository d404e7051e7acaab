global:
  scrape_interval: 5s
  evaluation_interval: 15s
rule_files: [/etc/russet/rules.yaml]
scrape_configs:
  - job_name: russet-nodes
    metrics_path: /actuator/prometheus
    static_configs: [{targets: ["cluster-1:9001", "cluster-2:9002", "cluster-3:9003", "cluster-4:9004", "cluster-5:9005", "cluster-6:9006"]}]
  - job_name: russet-coordinator
    metrics_path: /actuator/prometheus
    static_configs: [{targets: ["coordinator:8081"]}]
  - job_name: russet-admin
    metrics_path: /actuator/prometheus
    static_configs: [{targets: ["admin:8080"]}]
