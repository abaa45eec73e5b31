# Prometheus alert rules, for a scrape job named dtclink.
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
      - alert: DtclinkFileLate
        expr: max by (source) (dtclink_late_files) > 0
        labels: { severity: warning }
        annotations:
          summary: "A file expected by {{ $labels.source }} is late."
          runbook: docs/operating/runbook.md#a-late-or-missed-file
      - alert: DtclinkFileMissed
        expr: max by (source) (dtclink_missed_files) > 0
        labels: { severity: critical }
        annotations:
          summary: "A file expected by {{ $labels.source }} is missed. DTC keeps it for five business days."
          runbook: docs/operating/runbook.md#a-late-or-missed-file
      - alert: DtclinkGap
        expr: max by (source) (dtclink_gaps) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "Messages of {{ $labels.source }} have not come."
          runbook: docs/operating/runbook.md#a-gap
      - alert: DtclinkQuarantine
        expr: max(dtclink_quarantined_items) > 0
        labels: { severity: warning }
        annotations:
          summary: "Something could not be read, and is in quarantine."
          runbook: docs/operating/runbook.md#quarantine
      - alert: DtclinkSourceFailing
        expr: max by (source) (dtclink_source_failing) == 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.source }} keeps failing."
          runbook: docs/operating/runbook.md#a-failing-or-parked-source-or-consumer
      - alert: DtclinkSourceParked
        expr: max by (source) (dtclink_source_parked) == 1
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.source }} was refused, and waits for a person."
          runbook: docs/operating/runbook.md#a-failing-or-parked-source-or-consumer
      - alert: DtclinkSourceSilent
        expr: time() - max by (source) (dtclink_source_last_success_timestamp_seconds) > 4 * 86400
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.source }} has not been read for four days. Tighten this for a source with no cron."
          runbook: docs/operating/runbook.md#a-failing-or-parked-source-or-consumer
      - alert: DtclinkConsumerParked
        expr: max by (consumer) (dtclink_consumer_parked) == 1
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.consumer }} refuses its records."
          runbook: docs/operating/runbook.md#a-failing-or-parked-source-or-consumer
      - alert: DtclinkConsumerBehind
        expr: max by (consumer) (dtclink_consumer_lag_records) > 1000 or max by (consumer) (dtclink_consumer_failing) == 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.consumer }} is not keeping up."
          runbook: docs/operating/runbook.md#a-failing-or-parked-source-or-consumer
      - alert: DtclinkSubmission
        expr: max by (state) (dtclink_submissions_open) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "A submission that is {{ $labels.state }} needs a person."
          runbook: docs/operating/runbook.md#a-submission-in-doubt
      - alert: DtclinkDamage
        expr: max(dtclink_alarms{kind="damage"}) > 0
        labels: { severity: critical }
        annotations:
          summary: "Bytes in the journal do not match their checksum, and are neither delivered nor sent."
          runbook: docs/operating/runbook.md#damage-in-the-journal
      - alert: DtclinkHeld
        expr: max(dtclink_alarms{kind="held"}) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "Messages are held behind a gap that DTC has not been asked for."
          runbook: docs/operating/runbook.md#held-messages
      # Every kind of alarm that has no rule of its own.
      - alert: DtclinkAlarm
        expr: max by (kind) (dtclink_alarms{kind!~"late|missed|gap|quarantine|failing|parked|submission|damage|held"}) > 0
        for: 2m
        labels: { severity: warning }
        annotations:
          summary: "dtclink status shows an alarm of the kind {{ $labels.kind }}."
          runbook: docs/operating/runbook.md
