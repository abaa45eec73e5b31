# IBM's developer queue manager, for the tests in test/mq/queue-manager.test.ts. See docs/guides/mq.md.
services:
  qm1:
    image: icr.io/ibm-messaging/mq:latest
    environment:
      LICENSE: ${MQ_LICENSE:?Read IBM's licence, then set MQ_LICENSE=accept}
      MQ_QMGR_NAME: QM1
    secrets: [mqAppPassword]
    ports: ["127.0.0.1:1414:1414"]
    volumes: ["./dtclink.mqsc:/etc/mqm/20-dtclink.mqsc:ro"]
secrets:
  mqAppPassword:
    environment: MQ_PASSWORD
