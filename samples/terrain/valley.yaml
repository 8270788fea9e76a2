# Shielding: the valley's sides hide most drones, so the zone is a fraction of what it is in free space.
# The site and its ground are made up. Change the propagation to free-space, and compare.
version: 1
id: valley
name: A dish in a made-up valley

station: { latDeg: 47, lonDeg: 9, antennaHeightM: 10, country: CHE } # the terrain gives the ground's height

antenna:
  pattern: { type: itu-ap8, diameterM: 4.5 }
  pointing: { type: geostationary, longitudeDeg: 0 }

receiver: { frequencyMhz: 1686.6, bandwidthMhz: 10.9 }

drones:
  emission: { type: flat, dbmPerMhz: -20 }
  density: { type: uniform, perKm3: 0.5 }

propagation: { type: itu-p452 }

airspace:
  rangeM: 9000
  ceilingAglM: 120
  terrainPath: valley.asc
  terrainCrs: EPSG:4326
  terrainReference: AMSL

protection:
  criteria: [{ iOverNDb: -6, noiseTemperatureK: 120, percentOfTime: 20 }]
  single: { iOverNDb: 6, noiseTemperatureK: 120 }

fence: { layers: auto, method: direct }

publication: # no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
