# For `promtool test rules`: each alert fires on the trouble that it is for, and not before.
rule_files: [../../helm/muster/files/alerts.yaml]
evaluation_interval: 1m
tests:
  - interval: 1m
    input_series:
      - { series: 'muster_rpc_duration_seconds_count{namespace="a",method="m",code="ok"}', values: "0+60x60" }
      - { series: 'muster_rpc_duration_seconds_count{namespace="a",method="m",code="unavailable"}', values: "0x29 0+30x30" }
      - { series: 'muster_rpc_duration_seconds_count{namespace="b",method="m",code="ok"}', values: "0+60x29 1740x30" }
      - { series: 'muster_rpc_duration_seconds_bucket{method="m",role="served",le="1"}', values: "0+60x29 1740x30" }
      - { series: 'muster_rpc_duration_seconds_bucket{method="m",role="served",le="5"}', values: "0+60x60" }
      - { series: 'muster_rpc_duration_seconds_bucket{method="m",role="served",le="+Inf"}', values: "0+60x60" }
      - { series: 'muster_commit_requests_count{store="s"}', values: "0+60x60" }
      - { series: 'muster_commit_requests_sum{store="s"}', values: "0+60x29 1800+60000x30" }
      - { series: 'muster_relay_lag_entries{store="s"}', values: "0x29 1+1x30" }
      - { series: 'muster_consumer_lag_seconds{store="s",source="t"}', values: "4x29 60+60x30" }
      - { series: 'muster_consumer_failures_total{store="s",source="t"}', values: "0x29 1+5x30" }
      - { series: 'muster_open_streams{instance="i"}', values: "10x29 5000x30" }
    promql_expr_test:
      - { expr: ALERTS, eval_time: 28m, exp_samples: [] }
      - expr: count(count by (alertname) (ALERTS{alertstate="firing"}))
        eval_time: 58m
        exp_samples: [{ labels: "{}", value: 8 }]
