# The largest dish, on uneven ground: 70 m across, with 100 m of relief allowed for.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: canberra
name: Canberra, DSS-43

station:
  latDeg: -35.402425 # sourced: VLBI survey
  lonDeg: 148.981266
  groundM: 650.8 # sourced: the antenna is 688.8 m above the ellipsoid
  groundReference: WGS84
  antennaHeightM: 38 # assumed
  country: AUS

antenna:
  pattern: { type: itu-sa509, diameterM: 70 } # sourced: the diameter; assumed: the pattern
  pointing: { type: fixed, azimuthDeg: 290, elevationDeg: 15 } # assumed: one moment of a track
  pointingErrorDeg: 0.5 # assumed

receiver: { frequencyMhz: 2295, bandwidthMhz: 10 } # assumed: S band

drones: # assumed
  emission: { type: flat, dbmPerMhz: -45 }
  density: { type: uniform, perKm3: 0.1 }

propagation: { type: free-space }

airspace: { rangeM: 30000, ceilingAglM: 1000, reliefM: 100 } # assumed

protection: # assumed
  criteria: [{ iOverNDb: -10, noiseTemperatureK: 20, percentOfTime: 20 }]
  single: { iOverNDb: -10, noiseTemperatureK: 20 }

fence: { layers: auto, method: direct, marginM: 10 } # assumed: the drones' navigation error

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
