# A 120 m ceiling: drones never rise into the beam, so the side lobes make a wide, flat zone.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: fairbanks
name: Fairbanks, GOES West

station:
  latDeg: 64.972778 # sourced: 47 CFR 2.106, footnote US88
  lonDeg: -147.500556
  groundM: 320 # assumed, from a surveyed dish 0.6 km away
  groundReference: WGS84
  antennaHeightM: 10 # assumed
  country: USA

antenna:
  pattern: { type: itu-ap8, diameterM: 13 } # sourced: the diameter (NOAA); assumed: the pattern
  pointing: { type: geostationary, longitudeDeg: -137 } # sourced: the GOES West slot

receiver: { frequencyMhz: 1686.6, bandwidthMhz: 10.9 } # sourced: GOES Rebroadcast

drones: # assumed
  emission: { type: flat, dbmPerMhz: -20 }
  density: { type: uniform, perKm3: 0.2 }

propagation: { type: free-space }

airspace: { rangeM: 30000, ceilingAglM: 120 } # assumed

protection:
  criteria: # sourced: I/N and 120 K, as used for GOES receivers; assumed: the share of time
    - { iOverNDb: -6, noiseTemperatureK: 120, percentOfTime: 20 }
  single: { iOverNDb: 6, noiseTemperatureK: 120 } # assumed

fence: { layers: auto, method: direct }

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
