# A delivery corridor: busy air east of the dish is closed where the quiet air round it is not.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: kiruna
name: Kiruna, beside a drone corridor

station:
  latDeg: 67.857125 # sourced: ESA, for the KIR-1 dish
  lonDeg: 20.964342
  groundM: 392.2 # sourced: the antenna is 402.2 m above the ellipsoid
  groundReference: WGS84
  antennaHeightM: 10 # assumed
  country: SWE

antenna:
  pattern: { type: itu-s465, diameterM: 15 } # sourced: the diameter (ESA); assumed: the pattern
  pointing: { type: fixed, azimuthDeg: 200, elevationDeg: 20 } # assumed: one moment of a pass
  pointingErrorDeg: 1 # assumed

receiver: { frequencyMhz: 2250, bandwidthMhz: 5 } # assumed: S band

drones: # assumed
  emission: { type: flat, dbmPerMhz: -30 }
  density:
    type: areas
    areas:
      - perKm3: 200
        heightAglM: [60, 150]
        geometry:
          type: Polygon
          coordinates: [[[21.0, 67.8], [21.012, 67.8], [21.012, 67.92], [21.0, 67.92], [21.0, 67.8]]]
    otherwisePerKm3: 0.05

propagation: { type: free-space }

airspace: { rangeM: 10000, ceilingAglM: 500 } # assumed

protection: # assumed
  criteria: [{ iOverNDb: -10, noiseTemperatureK: 120, percentOfTime: 20 }]
  single: { iOverNDb: 0, noiseTemperatureK: 120 }

fence: { layers: auto, method: direct }

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
