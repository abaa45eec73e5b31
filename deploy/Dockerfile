# From the project's root: docker build -f deploy/Dockerfile -t dtclink .
# It downloads IBM's redistributable MQ client, which is for x86-64 only and comes under IBM's licence.
FROM node:24-bookworm AS build
WORKDIR /build
COPY . .
RUN npm ci && npm pack --pack-destination /tmp

WORKDIR /opt/dtclink
RUN npm init -y \
  && npm pkg set --json allowScripts='{"better-sqlite3": true, "ibmmq": true}' \
  && npm install /tmp/dtclink-*.tgz ibmmq@2.1.9 \
  && test -e node_modules/ibmmq/redist/lib64/libmqm_r.so

FROM node:24-bookworm-slim
COPY --from=build /opt/dtclink /opt/dtclink
RUN useradd --uid 10001 --home-dir /var/lib/dtclink --create-home --shell /usr/sbin/nologin dtclink
# IBM's client keeps its logs under the home folder.
ENV PATH=/opt/dtclink/node_modules/.bin:$PATH HOME=/var/lib/dtclink NODE_ENV=production
USER 10001
WORKDIR /var/lib/dtclink
VOLUME /var/lib/dtclink
EXPOSE 9464
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:9464/healthz').then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["dtclink", "--config", "/etc/dtclink/dtclink.yaml"]
CMD ["run"]
