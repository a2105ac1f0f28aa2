# One node on SQLite, at http://localhost:5080:  docker compose up --build
# For PostgreSQL and several nodes, see deploy/README.md.
services:
  matching:
    build: .
    ports:
      # With no key, this loopback address is all that guards the runs. Set a key before you change it.
      - "127.0.0.1:5080:8080"
    environment:
      # Inside its container the service has to listen on every address.
      Auth__AllowOpenNetwork: "true"
      AllowedHosts: "localhost;127.0.0.1"
      # Passed on only if it is set where you run compose. "docker compose run --rm matching new-key admin" makes one.
      Auth__ApiKeys__admin:
    volumes:
      - runs:/data
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    stop_grace_period: 45s
    restart: unless-stopped

volumes:
  runs:
