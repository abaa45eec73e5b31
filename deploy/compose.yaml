# DTCLINK_PAGE_TOKEN=choose-one docker compose -f deploy/compose.yaml up -d
services:
  dtclink:
    build: { context: .., dockerfile: deploy/Dockerfile }
    restart: unless-stopped
    init: true
    stop_grace_period: 90s
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: [/tmp]
    environment:
      DTCLINK_PAGE_TOKEN: ${DTCLINK_PAGE_TOKEN:?The status page needs a token}
    ports: ["127.0.0.1:9464:9464"]
    volumes:
      - ./container.yaml:/etc/dtclink/dtclink.yaml:ro
      - data:/var/lib/dtclink
volumes:
  data:
