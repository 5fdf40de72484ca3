# Copy example.env to .env, fill it in, then: docker compose up --build
x-portal: &portal
  build: .
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgres://ptportal:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/ptportal
    CELERY_BROKER_URL: redis://redis:6379/0
  volumes:
    - data:/data
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  migrate:
    <<: *portal
    command: ["ptportal", "migrate", "--no-input"]
    restart: "no"
    depends_on:
      postgres:
        condition: service_healthy

  web:
    <<: *portal
    command: ["gunicorn", "ptportal.wsgi", "--bind", "0.0.0.0:8000", "--workers", "2", "--threads", "8"]
    ports:
      - "127.0.0.1:8000:8000"
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/ready/', timeout=8)"]
      interval: 15s
      timeout: 10s
      start_period: 30s

  worker:
    <<: *portal
    command: ["ptportal", "worker"]
    healthcheck:
      test: ["CMD", "celery", "--app", "ptportal.celery", "inspect", "ping", "--timeout", "10"]
      interval: 60s
      timeout: 30s
      start_period: 30s

  beat:
    <<: *portal
    command: ["ptportal", "beat"]

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: ptportal
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "ptportal"]
      interval: 5s
      retries: 20

  # It needs no volume: a lost queue is rebuilt from the database.
  redis:
    image: redis:7
    restart: unless-stopped
    command: ["redis-server", "--save", "", "--appendonly", "no"]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 20

volumes:
  data:
  database:
