# Prometheus alert rules, for a scrape job named dtclink.
# Those on dtclink_alarm fall silent when an alarm is acknowledged, and have the severity that dtclink gives it.
groups:
  - name: dtclink
    rules:
      - alert: DtclinkDown
        expr: up{job="dtclink"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer."
          runbook: docs/operating/runbook.md#the-service-is-down
      - alert: DtclinkAbsent
        expr: absent(dtclink_journal_up)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "No dtclink is being scraped."
          runbook: docs/operating/runbook.md#the-service-is-down
      - alert: DtclinkJournalDown
        expr: dtclink_journal_up == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot use the journal, so nothing is taken in."
          runbook: docs/operating/runbook.md#a-full-disk-or-a-lost-database
      - alert: DtclinkSubmission
        expr: max by (id) (dtclink_alarm{kind="submission", group="in-doubt"}) > 0
        labels: { severity: critical, state: in doubt }
        annotations:
          summary: "{{ $labels.id }} may or may not have reached DTC. Do not submit it again."
          runbook: docs/operating/runbook.md#a-submission-in-doubt
      - alert: DtclinkSubmission
        expr: max by (id) (dtclink_alarm{kind="submission", group="rejected"}) > 0
        labels: { severity: critical, state: rejected }
        annotations:
          summary: "DTC has rejected {{ $labels.id }}."
          runbook: docs/operating/runbook.md#a-rejected-submission
      - alert: DtclinkSubmission
        expr: max by (id) (dtclink_alarm{kind="submission", group="submission"}) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.id }} needs a person."
          runbook: docs/operating/runbook.md#other-alarms-on-a-submission
      - alert: DtclinkAnswersUnread
        expr: max by (kind) (dtclink_alarm{kind="answers"}) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "DTC's answers are not being read, so a refusal would go unseen."
          runbook: docs/operating/runbook.md#unread-answers
      - alert: DtclinkDamage
        expr: max by (kind) (dtclink_alarm{kind="damage"}) > 0
        labels: { severity: critical }
        annotations:
          summary: "Bytes in the journal do not match their checksum, and are neither delivered nor sent."
          runbook: docs/operating/runbook.md#damage-in-the-journal
      - alert: DtclinkSourceParked
        expr: max by (source) (label_replace(dtclink_alarm{kind="parked", id=~"source:.*"}, "source", "$1", "id", "source:(.*)")) > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.source }} was refused, and waits for a person."
          runbook: docs/operating/runbook.md#a-failing-or-parked-source-or-consumer
      - alert: DtclinkConsumerParked
        expr: max by (consumer) (label_replace(dtclink_alarm{kind="parked", id=~"consumer:.*"}, "consumer", "$1", "id", "consumer:(.*)")) > 0
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.consumer }} refuses its records."
          runbook: docs/operating/runbook.md#a-failing-or-parked-source-or-consumer
      - alert: DtclinkHeld
        expr: max by (id) (dtclink_alarm{kind="held"}) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "Messages are held behind a gap that DTC has not been asked for."
          runbook: docs/operating/runbook.md#held-messages
      - alert: DtclinkGap
        expr: max by (source) (dtclink_gaps) > 0 and on () dtclink_alarm{kind="gap"}
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "Messages of {{ $labels.source }} have not come."
          runbook: docs/operating/runbook.md#a-gap
      - alert: DtclinkFileMissed
        expr: max by (source, group) (label_replace(dtclink_alarm{kind="missed"}, "source", "$1", "group", "[^:]*:([^:]*):.*")) > 0
        labels: { severity: critical }
        annotations:
          summary: "A file is missed ({{ $labels.group }}). DTC keeps it for five business days."
          runbook: docs/operating/runbook.md#a-late-or-missed-file
      - alert: DtclinkDatabaseLacksRecords
        expr: max by (id) (dtclink_alarm{kind="lacking"}) > 0
        labels: { severity: critical }
        annotations:
          summary: "A consumer's database was restored, and lacks records that the journal has pruned."
          runbook: docs/operating/runbook.md#a-database-that-lacks-records
      - alert: DtclinkSourceFailing
        expr: max by (source) (label_replace(dtclink_alarm{kind="failing", id=~"source:.*"}, "source", "$1", "id", "source:(.*)")) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.source }} keeps failing."
          runbook: docs/operating/runbook.md#a-failing-or-parked-source-or-consumer
      - alert: DtclinkNotifier
        expr: max by (id) (dtclink_alarm{kind="notifier"}) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.id }} cannot pass alarms on."
          runbook: docs/operating/runbook.md#a-failing-notifier
      - alert: DtclinkUpkeep
        expr: max by (id) (dtclink_alarm{kind="upkeep"}) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.id }} keeps failing."
          runbook: docs/operating/runbook.md#failing-upkeep
      - alert: DtclinkUnmatched
        expr: max by (id) (dtclink_alarm{kind="unmatched"}) > 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "DTC has answered input that this journal did not send."
          runbook: docs/operating/runbook.md#an-answer-that-matches-nothing
      - alert: DtclinkQuarantine
        expr: max by (kind) (dtclink_alarm{kind="quarantine"}) > 0
        labels: { severity: warning }
        annotations:
          summary: "Something could not be read, and is in quarantine."
          runbook: docs/operating/runbook.md#quarantine
      - alert: DtclinkFileWaiting
        expr: max by (id) (dtclink_alarm{kind="waiting"}) > 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "A source has files that it does not take in ({{ $labels.id }})."
          runbook: docs/operating/runbook.md#a-waiting-file
      - alert: DtclinkFileLate
        expr: max by (source, group) (label_replace(dtclink_alarm{kind="late"}, "source", "$1", "group", "[^:]*:([^:]*):.*")) > 0
        labels: { severity: warning }
        annotations:
          summary: "A file is late ({{ $labels.group }})."
          runbook: docs/operating/runbook.md#a-late-or-missed-file
      # Every kind that has no rule above, such as one that a later version adds.
      - alert: DtclinkAlarm
        expr: max by (kind, severity) (dtclink_alarm{kind!~"journal|submission|answers|damage|parked|held|gap|missed|lacking|failing|notifier|upkeep|unmatched|quarantine|waiting|late"}) > 0
        for: 2m
        annotations:
          summary: "dtclink status shows an alarm of the kind {{ $labels.kind }}."
          runbook: docs/operating/runbook.md
      # dtclink raises no alarm for silence or lag, since only you know what is normal.
      - alert: DtclinkSourceSilent
        expr: time() - max by (source) (dtclink_source_last_success_timestamp_seconds) > 4 * 86400
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.source }} has not been read for four days. Tighten this for a source with no cron."
          runbook: docs/operating/runbook.md#a-failing-or-parked-source-or-consumer
      - alert: DtclinkConsumerBehind
        expr: >-
          max by (consumer) (dtclink_consumer_lag_records) > 1000 or
          max by (consumer) (label_replace(dtclink_alarm{kind="failing", id=~"consumer:.*"}, "consumer", "$1", "id", "consumer:(.*)")) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.consumer }} keeps failing, or is not keeping up."
          runbook: docs/operating/runbook.md#a-failing-or-parked-source-or-consumer
