name: greenroom

x-greenroom: &greenroom
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  init: true
  restart: unless-stopped
  stop_grace_period: 45s
  # Any other setting goes in there too.
  env_file: .env
  environment:
    DATABASE_URL: mariadb://greenroom:${MARIADB_PASSWORD:?Set it in deploy/.env}@mariadb/greenroom
    REDIS_URL: redis://redis:6379
    GREENROOM_PUBLIC_URL: ${GREENROOM_PUBLIC_URL:-http://localhost:3000}
    GREENROOM_TRUSTED_PROXIES: ${GREENROOM_TRUSTED_PROXIES:-0}
  volumes:
    - data:/var/lib/greenroom
  depends_on:
    mariadb: { condition: service_healthy }
    redis: { condition: service_healthy }

services:
  server:
    <<: *greenroom
    command: [serve]
    ports:
      - '127.0.0.1:3000:3000'
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:3000/health').then((r) => process.exit(r.ok ? 0 : 1))"]
      start_period: 60s

  worker:
    <<: *greenroom
    command: [worker]

  mariadb:
    image: mariadb:10.11
    restart: unless-stopped
    environment:
      MARIADB_DATABASE: greenroom
      MARIADB_USER: greenroom
      MARIADB_PASSWORD: ${MARIADB_PASSWORD:?Set it in deploy/.env}
      MARIADB_RANDOM_ROOT_PASSWORD: '1'
    volumes:
      - mariadb:/var/lib/mysql
    healthcheck:
      test: [CMD, healthcheck.sh, --connect, --innodb_initialized]
      interval: 5s
      start_period: 60s

  redis:
    image: redis:7
    restart: unless-stopped
    # BullMQ needs a Redis that never evicts a key. It need keep nothing: the jobs' rows bring them back.
    command: [redis-server, --save, '', --maxmemory-policy, noeviction]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  mariadb:
