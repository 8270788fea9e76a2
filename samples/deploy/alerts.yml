# Prometheus alert rules. They expect a scrape job named beamfence, with each replica as a target.
# What the database holds is the same on every replica, so those rules fire once for the whole job.
groups:
  - name: beamfence
    rules:
      - alert: BeamfenceDown
        expr: up{job="beamfence"} == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} does not answer Prometheus."

      - alert: BeamfenceNotReady
        expr: beamfence_ready == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot use its database. /healthz says why."

      - alert: BeamfenceReplicaLagging
        expr: beamfence_replica_lag_seconds > 10
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} cannot prove its zones, and refuses checks."

      - alert: BeamfenceLostWrites
        expr: sum by (job) (increase(beamfence_lost_histories_total[6h])) > 0
        labels: { severity: critical }
        annotations:
          summary: "A failover or a restore lost writes. The log names the zones to store again."

      - alert: BeamfenceDamagedZone
        expr: max by (job) (beamfence_damaged_zones) > 0
        labels: { severity: critical }
        annotations:
          summary: "A stored zone is not as it was written. Store it again, and check the disk."

      - alert: BeamfenceElementsGoingStale
        expr: min by (job, zone) (beamfence_elements_remaining_seconds) < 2 * 86400
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "The orbital elements of {{ $labels.zone }} are stale, or will be within two days."

      - alert: BeamfenceElementSourceFailing
        expr: max by (job) (beamfence_element_sources_failing) > 0
        labels: { severity: warning }
        annotations:
          summary: "Orbital elements could not be fetched. /api/elements says why."

      # A schedule is extended when 24 hours are left.
      - alert: BeamfenceScheduleLapsing
        expr: min by (job, zone) (beamfence_schedule_remaining_seconds) < 20 * 3600
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "The period of {{ $labels.zone }} ends within 20 hours."

      - alert: BeamfenceZoneLapsed
        expr: max by (job) (beamfence_lapsed_zones) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "A zone's period has ended, so its airspace is unassessed. Renew it or delete it."

      - alert: BeamfenceUtmFailing
        expr: max by (job, state) (beamfence_utm_zones{state=~"failing|refused"}) > 0
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "Publication to the DSS is {{ $labels.state }}. /api/publications says why."

      - alert: BeamfenceUtmCoverLapsing
        expr: >
          min by (job, zone) (beamfence_utm_cover_remaining_seconds)
          < on (job) group_left () min by (job) (beamfence_utm_ahead_seconds) / 2
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "The DSS holds {{ $labels.zone }} for less than half as far ahead as it should."

      - alert: BeamfenceWebhookFailing
        expr: max by (job) (beamfence_webhooks_failing) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "A webhook does not take its events. /api/webhooks says why."

      - alert: BeamfenceServerErrors
        expr: increase(beamfence_faults_total[15m]) > 0
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} has answered 500. Its log says why."
