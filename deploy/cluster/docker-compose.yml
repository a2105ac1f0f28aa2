# Three nodes on PostgreSQL behind nginx, at http://localhost:5080. deploy/README.md has the steps.
services:
  database:
    image: postgres:17
    environment:
      POSTGRES_USER: matching
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a database password}
    volumes:
      - database:/var/lib/postgresql/data
    restart: unless-stopped

  matching:
    build: ../..
    deploy:
      replicas: 3
      resources:
        limits:
          # A node budgets a share of the memory that it sees. Without a limit, each would see the whole host's.
          memory: ${NODE_MEMORY:-2g}
    environment:
      Storage__Postgres: Host=database;Database=matching;Username=matching;Password=${POSTGRES_PASSWORD:?choose a database password}
      Auth__ApiKeys__admin: ${Auth__ApiKeys__admin:?make a key with new-key admin}
      ASPNETCORE_FORWARDEDHEADERS_ENABLED: "true"
    depends_on: [database]
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 45s
    restart: unless-stopped

  proxy:
    image: nginx:stable
    ports:
      - "127.0.0.1:5080:8080"
    volumes:
      - ./nginx.conf:/etc/nginx/conf.d/default.conf:ro
    depends_on: [matching]
    restart: unless-stopped

volumes:
  database:
