# Quadro on a school's server, behind an HTTPS proxy. See docs/administrators.md.
name: quadro

x-quadro: &quadro
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    QUADRO_PRODUCTION: "true"
    QUADRO_URL: ${QUADRO_URL:?Set it in .env}
    QUADRO_SECRET_KEY: ${QUADRO_SECRET_KEY:?Set it in .env}
    DATABASE_URL: postgres://quadro@postgres:5432/quadro
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}  # outside the address, where % would be read as an escape
    REDIS_URL: redis://redis:6379/0
  volumes:
    - data:/data
  depends_on:
    setup:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

x-patience: &patience
  interval: 30s
  timeout: 15s
  start_period: 60s

services:
  # Migrates, and on the first start prints the first administrator's password.
  setup:
    <<: *quadro
    command: [quadro, setup]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *quadro
    command: [gunicorn, "timetable.wsgi:application", "--bind=0.0.0.0:8000", --workers=2, --threads=4, --preload,
              --log-level=warning]
    ports:
      - 127.0.0.1:${QUADRO_PORT:-8000}:8000
    healthcheck:
      <<: *patience
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health?only=database')"]

  worker:
    <<: *quadro
    command: [quadro, worker]
    deploy:
      replicas: ${QUADRO_WORKERS:-1}
    cpu_shares: 256  # pages come before searches
    stop_grace_period: 30s
    healthcheck:
      <<: *patience
      test: [CMD, quadro, health, --only=local-worker]

  sweep:
    <<: *quadro
    command: [quadro, sweep]
    healthcheck:
      <<: *patience
      test: [CMD, quadro, health, --only=database, --only=broker]

  # It only carries wake-up calls, so it keeps nothing on disk.
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      interval: 5s
      test: [CMD, redis-cli, ping]

  postgres:
    image: postgres:17-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: quadro
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      interval: 5s
      start_period: 60s
      test: [CMD, pg_isready, --host=127.0.0.1, --username=quadro]

volumes:
  data:
  postgres:
