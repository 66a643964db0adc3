groups:
  - name: muster
    rules:
      - alert: MusterErrors
        expr: |
          sum by (namespace, method) (rate(muster_rpc_duration_seconds_count{code=~"unknown|internal|unavailable|deadline_exceeded|resource_exhausted"}[5m]))
            / sum by (namespace, method) (rate(muster_rpc_duration_seconds_count[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "Over 5% of {{ $labels.method }} calls fail for reasons that are not the caller's"
      - alert: MusterSlow
        expr: |
          histogram_quantile(0.99, sum by (namespace, method, le) (rate(muster_rpc_duration_seconds_bucket{role="served"}[5m]))) > 2
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "The p99 of {{ $labels.method }} is over 2 seconds"
      - alert: MusterNoCalls
        expr: sum by (namespace) (rate(muster_rpc_duration_seconds_count[10m])) == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "No call is being answered, not even the services' own"
      - alert: MusterWriterSaturated
        expr: |
          sum by (namespace, store) (rate(muster_commit_requests_sum[5m]))
            / sum by (namespace, store) (rate(muster_commit_requests_count[5m])) > 256
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "Writes to {{ $labels.store }} are queueing: over 256 share each commit"
      - alert: MusterRelayBehind
        expr: min by (namespace, store) (min_over_time(muster_relay_lag_entries[2m])) > 0
        for: 3m
        labels: { severity: warning }
        annotations:
          summary: "Changes of {{ $labels.store }} are not reaching the bus; check NATS"
      - alert: MusterConsumerBehind
        expr: max by (namespace, store, source) (muster_consumer_lag_seconds) > 60
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.store }} is not applying the changes of {{ $labels.source }}; its log says why"
      - alert: MusterConsumerFailing
        expr: sum by (namespace, store, source) (rate(muster_consumer_failures_total[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.store }} keeps retrying changes of {{ $labels.source }}; its log says why"
      - alert: MusterManyStreams
        expr: sum by (namespace, instance) (muster_open_streams) > 4000
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has over 4,000 open streams; a client may be leaking them"
