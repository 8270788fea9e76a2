# Side lobes that rise again: the radio-astronomy pattern is 5 dB higher from 80° to 120° off its axis.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: hartebeesthoek
name: Hartebeesthoek, 15 m

station:
  latDeg: -25.889735 # sourced: VLBI survey
  lonDeg: 27.684269
  groundM: 1398.8 # sourced: the antenna is 1407.8 m above the ellipsoid
  groundReference: WGS84
  antennaHeightM: 9 # assumed
  country: ZAF

antenna:
  pattern: { type: itu-ra1631, diameterM: 15 } # sourced: the diameter; assumed: the pattern
  pointing: { type: fixed, azimuthDeg: 20, elevationDeg: 60 } # assumed: one source
  pointingErrorDeg: 3 # assumed

receiver: { frequencyMhz: 2280, bandwidthMhz: 16 } # assumed: S band

drones: # assumed
  emission: { type: flat, dbmPerMhz: -30 }
  density: { type: uniform, perKm3: 0.02 }

propagation: { type: free-space }

airspace: { rangeM: 20000, ceilingAglM: 2000 } # assumed

protection: # assumed: a limit for geodetic VLBI, far less strict than that of ITU-R RA.769
  criteria: [{ iOverNDb: -10, noiseTemperatureK: 50, percentOfTime: 20 }]
  single: { iOverNDb: -10, noiseTemperatureK: 50 }

fence: { layers: auto, method: direct }

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
