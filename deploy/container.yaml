# The least config for a container. dtclink.example.yaml shows the rest.
state: /var/lib/dtclink/state
catalog: 2
http: { host: 0.0.0.0, port: 9464, token: { env: DTCLINK_PAGE_TOKEN } }
sources:
  - { name: inbox, kind: folder, path: /var/lib/dtclink/inbox }
consumers:
  - { name: out, kind: jsonl, path: /var/lib/dtclink/out }
