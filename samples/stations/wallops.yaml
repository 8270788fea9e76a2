# A steep beam: a 16.4 m dish looks 46° up at GOES East, and one drone in the beam is enough to harm it.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: wallops
name: Wallops, GOES East

station:
  latDeg: 37.9465 # sourced: NTIA Report 24-01
  lonDeg: -75.4621
  groundM: 9.5 # sourced: NOAA's ODS Angle Simulator
  groundReference: AMSL
  antennaHeightM: 12 # assumed
  country: USA

antenna:
  pattern: { type: itu-ap8, diameterM: 16.4 } # sourced: the diameter; assumed: the pattern
  pointing: { type: geostationary, longitudeDeg: -75.2 } # sourced: the GOES East slot

receiver: { frequencyMhz: 1686.6, bandwidthMhz: 10.9 } # sourced: GOES Rebroadcast

drones: # assumed
  emission: { type: flat, dbmPerMhz: -30 }
  density: { type: uniform, perKm3: 0.05 }

propagation: { type: free-space }

airspace: { rangeM: 30000, ceilingAglM: 3000 } # assumed

protection:
  criteria: # sourced: I/N and 120 K, as used for GOES receivers; assumed: the share of time
    - { iOverNDb: -6, noiseTemperatureK: 120, percentOfTime: 20 }
  singleDbmPerMhz: -125.26 # assumed: about 7 dB under the noise

fence: { layers: auto, method: direct }

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
