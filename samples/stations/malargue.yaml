# A pencil beam at altitude: a 35 m deep-space dish in X band, whose beam is 0.07° wide.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: malargue
name: Malargüe, deep space

station:
  latDeg: -35.775972 # sourced: VLBI survey
  lonDeg: -69.398178
  groundM: 1550.7 # sourced: the antenna is 1571.7 m above the ellipsoid
  groundReference: WGS84
  antennaHeightM: 21 # assumed
  country: ARG

antenna:
  pattern: { type: itu-sa509, diameterM: 35 } # sourced: the diameter; assumed: the pattern
  pointing: { type: fixed, azimuthDeg: 60, elevationDeg: 30 } # assumed: one moment of a track
  pointingErrorDeg: 2 # assumed: covers some minutes of it

receiver: { frequencyMhz: 8450, bandwidthMhz: 10 } # assumed: X band

drones: # assumed
  emission: { type: flat, dbmPerMhz: -30 }
  density: { type: uniform, perKm3: 0.1 }

propagation: { type: free-space }

airspace: { rangeM: 30000, ceilingAglM: 2000 } # assumed

protection: # assumed
  criteria: [{ iOverNDb: -10, noiseTemperatureK: 30, percentOfTime: 20 }]
  single: { iOverNDb: -10, noiseTemperatureK: 30 }

fence: { layers: auto, method: direct }

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
