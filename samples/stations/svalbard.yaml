# A low polar beam: from 78° N a geostationary satellite is under 3° up, so the zone is long and thin.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: svalbard
name: Svalbard, Meteosat

station:
  latDeg: 78.229772 # sourced: the centre of the site, from Wikipedia
  lonDeg: 15.407786
  groundM: 460 # assumed
  groundReference: AMSL
  antennaHeightM: 6 # assumed
  country: NOR

antenna: # assumed: the site is real, and this dish is not
  pattern: { type: itu-ap8, diameterM: 4.5 }
  pointing: { type: geostationary, longitudeDeg: 0 }

receiver: { frequencyMhz: 1686.6, bandwidthMhz: 10.9 } # assumed

drones: # assumed
  emission: { type: flat, dbmPerMhz: -40 }
  density: { type: uniform, perKm3: 0.2 }

propagation: { type: free-space }

airspace: { rangeM: 50000, ceilingAglM: 1000 } # assumed

protection: # assumed
  criteria: [{ iOverNDb: -6, noiseTemperatureK: 120, percentOfTime: 20 }]
  singleDbmPerMhz: -125.26

fence: { layers: auto, method: direct }

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
