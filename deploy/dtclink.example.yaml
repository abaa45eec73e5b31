# Every kind of source and consumer. Keep what you need; docs/reference/config.md has every key.
# A secret is { env: NAME } or { file: PATH }. Check the result with `dtclink config check`.

# A folder for SQLite, or postgres://user@host/name for several nodes.
state: /var/lib/dtclink/state

# Decodes deliver orders, payment orders, drops, RAD notices and the settlement statement.
catalog: 2

# The status page and the metrics. Any address but loopback needs a token.
http: { host: 127.0.0.1, port: 9464 }

sources:
  # Where NDM drops files, and where tape images can be put. `functions` are what can be late.
  - name: ndm
    kind: folder
    path: /var/lib/dtclink/inbox
    functions: [DWAP, DWCEOD, ELISMD]
    outgoing: /var/lib/dtclink/outgoing

  - name: cf2
    kind: sftp
    host: sftp.example
    user: "00000161"
    key: /etc/dtclink/id_ed25519
    # From the server's owner, as `ssh-keygen -l` writes it.
    hostKey: "SHA256:0000000000000000000000000000000000000000000"
    functions: [EODMMI, MTNEID]
    remotePath: "out/{function}.*"
    # Fetched bytes wait here for the journal. With several nodes, give a folder that they all see.
    spool: /var/lib/dtclink/spool/cf2

  - name: settlement
    kind: mq
    queueManager: QM1
    channel: DTCLINK.SVRCONN
    connection: [mq-a.example(1414), mq-b.example(1414)]
    user: app
    password: { env: MQ_PASSWORD }
    queue: DTC.OUT
    # The sync queue is what lets a submission be settled after a crash.
    submitQueue: DTC.IN
    syncQueue: DTCLINK.SYNC

  - name: mailbox
    kind: mdh
    host: gateway.example
    port: 6262
    user: "00000161"
    password: { env: MDH_PASSWORD }
    # Each minute of the business day, in New York.
    cron: "* 4-20 * * 1-5"

consumers:
  - { name: archive, kind: jsonl, path: /var/lib/dtclink/out }
  - {
      name: dwac,
      kind: webhook,
      url: "https://ops.example/dtc",
      secret: { env: HOOK_SECRET },
      functions: [DWAP, DWCEOD],
    }
  - { name: bus, kind: nats, url: "tls://nats.example:4222", credentials: /etc/dtclink/nats.creds }
  - { name: books, kind: mq, queueManager: QM1, queue: DTCLINK.RECORDS, functions: [MT548] }

outbound:
  signon: "0161"
  addressee: "00000161"
  password: { env: CF2_PASSWORD }

# For what DTC announces, and for what its guides have wrong.
calendar: { closed: [], open: [] }
windows:
  ELISMD: { lateAfterMinutes: 120 }

retention: { days: 35, identityDays: 400 }

# Where alarms go. `dtclink notify test` tries each.
notify:
  - { name: chat, kind: webhook, url: { env: CHAT_URL } }
  - { name: mail, kind: email, host: smtp.example.com, from: dtclink@example.com, to: [ops@example.com] }
