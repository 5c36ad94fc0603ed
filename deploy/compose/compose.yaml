# Replicas that follow a store, behind HAProxy on 127.0.0.1:7480. From the top of the tree:
#   HYPERFAST_FOLLOW=web=https://store.example/graphs/web.hfg docker compose -f deploy/compose/compose.yaml up -d
name: hyperfast

x-unprivileged: &unprivileged
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

services:
  # The image gives each replica a volume of its own, and settings that keep versions and guard swaps.
  replica:
    <<: *unprivileged
    image: hyperfast:1.3.0
    build: {context: ../.., dockerfile: deploy/docker/Dockerfile}
    pull_policy: build
    command:
      - hyperfastd
      - --config=/etc/hyperfast/hyperfastd.json
      - --listen=0.0.0.0:7470
      - --follow=${HYPERFAST_FOLLOW:?set it to GRAPH=URL}
    # Passed on from your environment, where they are set.
    environment:
      - AWS_ACCESS_KEY_ID
      - AWS_SECRET_ACCESS_KEY
      - AWS_SESSION_TOKEN
      - AWS_REGION
      - AWS_ENDPOINT_URL
    # Longer than stop_timeout_ms.
    stop_grace_period: 15s
    deploy:
      replicas: 3

  proxy:
    <<: *unprivileged
    image: haproxy:2.6
    environment:
      HYPERFAST_BIND: :7480
      HYPERFAST_REPLICAS: replica:7470
    volumes:
      - ../haproxy/haproxy.cfg:/usr/local/etc/haproxy/haproxy.cfg:ro
    ports:
      - 127.0.0.1:7480:7480
