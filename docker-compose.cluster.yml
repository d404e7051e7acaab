# Three shards with a replica each and their coordinator, with the admin API, Prometheus and Grafana:
# docker compose -p russet-cluster -f docker-compose.cluster.yml up
#
# Each member announces a name under .localhost and a port of its own. That leads to it both inside this network and from the host,
# so a client in either place can follow a redirect. docs/deployment.md has more.

x-russet: &russet
  image: ${RUSSET_IMAGE:-russet:local}
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  depends_on:
    passwords: {condition: service_completed_successfully}

x-health: &health
  interval: 2s
  timeout: 8s
  start_period: 2m

x-node: &node
  <<: *russet
  mem_limit: ${RUSSET_NODE_MEMORY:-1g}
  # A primary hands over and syncs its files before it stops.
  stop_grace_period: 1m

services:
  # Makes the passwords on the first run. It is also what builds the image.
  passwords:
    image: ${RUSSET_IMAGE:-russet:local}
    build: .
    command: make-passwords --russet.dir=/passwords
    environment: [RUSSET_PASSWORD, RUSSET_ADMIN_PASSWORD]
    read_only: true
    cap_drop: [ALL]
    network_mode: none
    volumes: ["passwords:/passwords"]

  cluster-1:
    <<: *node
    command: server /etc/russet/cluster-node.conf --port 7001 --cluster-announce-hostname cluster-1.localhost
    networks: {default: {aliases: [cluster-1.localhost]}}
    ports: ["127.0.0.1:7001:7001"]
    volumes: ["cluster-1:/data", "passwords:/passwords:ro", "./compose/cluster-node.conf:/etc/russet/cluster-node.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "9001"]}

  cluster-2:
    <<: *node
    command: server /etc/russet/cluster-node.conf --port 7002 --cluster-announce-hostname cluster-2.localhost
    networks: {default: {aliases: [cluster-2.localhost]}}
    ports: ["127.0.0.1:7002:7002"]
    volumes: ["cluster-2:/data", "passwords:/passwords:ro", "./compose/cluster-node.conf:/etc/russet/cluster-node.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "9002"]}

  cluster-3:
    <<: *node
    command: server /etc/russet/cluster-node.conf --port 7003 --cluster-announce-hostname cluster-3.localhost
    networks: {default: {aliases: [cluster-3.localhost]}}
    ports: ["127.0.0.1:7003:7003"]
    volumes: ["cluster-3:/data", "passwords:/passwords:ro", "./compose/cluster-node.conf:/etc/russet/cluster-node.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "9003"]}

  cluster-4:
    <<: *node
    command: server /etc/russet/cluster-node.conf --port 7004 --cluster-announce-hostname cluster-4.localhost
    networks: {default: {aliases: [cluster-4.localhost]}}
    ports: ["127.0.0.1:7004:7004"]
    volumes: ["cluster-4:/data", "passwords:/passwords:ro", "./compose/cluster-node.conf:/etc/russet/cluster-node.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "9004"]}

  cluster-5:
    <<: *node
    command: server /etc/russet/cluster-node.conf --port 7005 --cluster-announce-hostname cluster-5.localhost
    networks: {default: {aliases: [cluster-5.localhost]}}
    ports: ["127.0.0.1:7005:7005"]
    volumes: ["cluster-5:/data", "passwords:/passwords:ro", "./compose/cluster-node.conf:/etc/russet/cluster-node.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "9005"]}

  cluster-6:
    <<: *node
    command: server /etc/russet/cluster-node.conf --port 7006 --cluster-announce-hostname cluster-6.localhost
    networks: {default: {aliases: [cluster-6.localhost]}}
    ports: ["127.0.0.1:7006:7006"]
    volumes: ["cluster-6:/data", "passwords:/passwords:ro", "./compose/cluster-node.conf:/etc/russet/cluster-node.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "9006"]}

  coordinator:
    <<: *russet
    command:
      - coordinator
      - --spring.config.import=configtree:/passwords/
      - --russet.admin-password=$${admin-password}
      - --russet.node.user=member
      - --russet.node.password=$${member-password}
      - --russet.nodes=cluster-1:7001,cluster-2:7002,cluster-3:7003,cluster-4:7004,cluster-5:7005,cluster-6:7006
      - --russet.shards=3
      - --russet.replicas-per-shard=1
      - --russet.data-dir=/data/raft
    mem_limit: 512m
    ports: ["127.0.0.1:8081:8081"]
    volumes: ["coordinator:/data", "passwords:/passwords:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "8081"]}

  admin:
    <<: *russet
    command:
      - admin
      - --spring.config.import=configtree:/passwords/
      - --russet.admin-password=$${admin-password}
      - --russet.node.user=member
      - --russet.node.password=$${member-password}
      - --russet.nodes=cluster-1:7001,cluster-2:7002,cluster-3:7003,cluster-4:7004,cluster-5:7005,cluster-6:7006
      - --russet.coordinators=coordinator:8081
      - --russet.restore-dir=/data
    mem_limit: 640m
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["admin:/data", "passwords:/passwords:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "8080"]}

  prometheus:
    extends: {file: compose/monitoring.yml, service: prometheus}
    volumes: ["prometheus:/prometheus", "./compose/prometheus-cluster.yml:/etc/prometheus/prometheus.yml:ro"]

  grafana:
    extends: {file: compose/monitoring.yml, service: grafana}
    volumes: ["grafana:/var/lib/grafana"]

volumes:
  passwords:
  cluster-1:
  cluster-2:
  cluster-3:
  cluster-4:
  cluster-5:
  cluster-6:
  coordinator:
  admin:
  prometheus:
  grafana:
