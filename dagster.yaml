# For a plain `dagster dev` in this folder without DAGSTER_HOME.
telemetry:
  enabled: false
nux:
  enabled: false
