# docker compose -f docker/compose.yaml up --build
name: tetherd

x-replica: &replica
  build:
    context: ..
    dockerfile: docker/Dockerfile
  environment:
    # Taken from your shell, if it is set there.
    TETHERD_TOKEN:
    # Turns on the Host check, as on loopback. These are the names that other containers use,
    # such as a scraper of /metrics. Add the name that clients use.
    TETHERD_ALLOW_HOST: nginx,replica1,replica2,tetherd-nginx-1,tetherd-replica1-1,tetherd-replica2-1
  volumes:
    - maps:/data
  read_only: true
  cap_drop: [ALL]
  stop_grace_period: 90s
  restart: unless-stopped

services:
  replica1: *replica
  replica2: *replica
  nginx:
    image: nginx:1.28
    ports:
      - 127.0.0.1:8080:8080
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
    depends_on:
      replica1: {condition: service_healthy}
      replica2: {condition: service_healthy}
    restart: unless-stopped

volumes:
  maps:
