# What the stations of a register have in common. Each row supplies the id, name, position and ground height,
# and may override the rest. The traffic and emission values are illustrative.
version: 1
station:
  antennaHeightM: 6
  country: USA
antenna:
  pattern: { type: itu-ap8, diameterM: 4.5 }
  pointing: { type: geostationary, longitudeDeg: -75.2 }
receiver:
  frequencyMhz: 1686.6
  bandwidthMhz: 10.9
drones:
  emission: { type: flat, dbmPerMhz: -30 }
  density: { type: uniform, perKm3: 0.05 }
propagation:
  type: free-space
airspace:
  rangeM: 30000
  ceilingAglM: 3000
protection:
  criteria: [{ iOverNDb: -6, noiseTemperatureK: 120, percentOfTime: 20 }]
  singleDbmPerMhz: -125.26
fence: { layers: auto, method: direct }

publication:
  authority: Example authority (sample data, not an official zone)
  contact:
    email: zones@example.org
