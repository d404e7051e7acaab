# A primary, two replicas and three Sentinels, with the admin API, Prometheus and Grafana: docker compose up
#
# Each member announces a name under .localhost and a port of its own. That leads to it both inside this network and from the host,
# so a client in either place can follow a failover. docs/deployment.md has more.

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

x-sentinel: &sentinel
  <<: *russet
  mem_limit: 384m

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

  node-1:
    <<: *node
    command: server /etc/russet/group-node.conf --port 6379 --replica-announce-ip node-1.localhost
    networks: {default: {aliases: [node-1.localhost]}}
    ports: ["127.0.0.1:6379:6379"]
    volumes: ["node-1:/data", "passwords:/passwords:ro", "./compose/group-node.conf:/etc/russet/group-node.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "8379"]}

  node-2:
    <<: *node
    command: server /etc/russet/group-node.conf --port 6380 --replica-announce-ip node-2.localhost
    networks: {default: {aliases: [node-2.localhost]}}
    ports: ["127.0.0.1:6380:6380"]
    volumes: ["node-2:/data", "passwords:/passwords:ro", "./compose/group-node.conf:/etc/russet/group-node.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "8380"]}

  node-3:
    <<: *node
    command: server /etc/russet/group-node.conf --port 6381 --replica-announce-ip node-3.localhost
    networks: {default: {aliases: [node-3.localhost]}}
    ports: ["127.0.0.1:6381:6381"]
    volumes: ["node-3:/data", "passwords:/passwords:ro", "./compose/group-node.conf:/etc/russet/group-node.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "8381"]}

  sentinel-1:
    <<: *sentinel
    command: sentinel /etc/russet/sentinel.conf --port 26379 --sentinel announce-ip sentinel-1.localhost
    networks: {default: {aliases: [sentinel-1.localhost]}}
    ports: ["127.0.0.1:26379:26379"]
    volumes: ["sentinel-1:/data", "passwords:/passwords:ro", "./compose/sentinel.conf:/etc/russet/sentinel.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "28379"]}

  sentinel-2:
    <<: *sentinel
    command: sentinel /etc/russet/sentinel.conf --port 26380 --sentinel announce-ip sentinel-2.localhost
    networks: {default: {aliases: [sentinel-2.localhost]}}
    ports: ["127.0.0.1:26380:26380"]
    volumes: ["sentinel-2:/data", "passwords:/passwords:ro", "./compose/sentinel.conf:/etc/russet/sentinel.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "28380"]}

  sentinel-3:
    <<: *sentinel
    command: sentinel /etc/russet/sentinel.conf --port 26381 --sentinel announce-ip sentinel-3.localhost
    networks: {default: {aliases: [sentinel-3.localhost]}}
    ports: ["127.0.0.1:26381:26381"]
    volumes: ["sentinel-3:/data", "passwords:/passwords:ro", "./compose/sentinel.conf:/etc/russet/sentinel.conf:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "28381"]}

  admin:
    <<: *russet
    command:
      - admin
      - --spring.config.import=configtree:/passwords/
      - --russet.admin-password=$${admin-password}
      - --russet.node.user=member
      - --russet.node.password=$${member-password}
      - --russet.sentinel.user=member
      - --russet.sentinel.password=$${member-password}
      - --russet.nodes=node-1.localhost:6379,node-2.localhost:6380,node-3.localhost:6381
      - --russet.sentinels=sentinel-1:26379,sentinel-2:26380,sentinel-3:26381
      - --russet.restore-dir=/data
    mem_limit: 640m
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["admin:/data", "passwords:/passwords:ro"]
    healthcheck: {<<: *health, test: [CMD, russet, probe, "8080"]}

  prometheus:
    extends: {file: compose/monitoring.yml, service: prometheus}
    volumes: ["prometheus:/prometheus", "./compose/prometheus-group.yml:/etc/prometheus/prometheus.yml:ro"]

  grafana:
    extends: {file: compose/monitoring.yml, service: grafana}
    volumes: ["grafana:/var/lib/grafana"]

volumes:
  passwords:
  node-1:
  node-2:
  node-3:
  sentinel-1:
  sentinel-2:
  sentinel-3:
  admin:
  prometheus:
  grafana:
