# Zones that follow passes: the same dish as suitland-hrpt, protected only where and while it points.
# It replays one past day. At any other time its range is unassessed, so it stands well away from other samples.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: fairbanks-passes
name: Replay of a day of passes, east of Fairbanks

station:
  latDeg: 64.972778 # assumed: a made-up site, 189 km east of the Fairbanks station
  lonDeg: -143.500556
  groundM: 320 # assumed
  groundReference: WGS84
  antennaHeightM: 12 # sourced: the ITU-R reference HRPT station
  country: USA

antenna: # assumed: the reference HRPT dish
  pattern: { type: itu-ap8, diameterM: 1.8 }
  pointing:
    type: passes
    tlePath: ../orbits/made-up.tle # two made-up satellites in orbits like Metop's
    satellites: [EXAMPLE-1, EXAMPLE-2]
    minElevationDeg: 5
    from: 2026-02-25T00:00:00Z # without these two, the next 24 hours
    to: 2026-02-26T00:00:00Z

receiver: { frequencyMhz: 1701.3, bandwidthMhz: 4.5 } # sourced: the ITU-R reference HRPT station

drones: # assumed
  emission: { type: flat, dbmPerMhz: -40 }
  density: { type: uniform, perKm3: 0.02 }

propagation: { type: free-space }

airspace: { rangeM: 30000, ceilingAglM: 500 } # assumed

protection:
  criteria: metsat # sourced: ITU-R SA.1027, which is for satellites in low orbits
  single: metsat-short-term # assumed: that its short-term level also limits one drone

fence: { layers: auto, method: direct, maxVertices: 200 } # for each pass

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
