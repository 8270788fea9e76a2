# A dish described by measured cuts, beside LTE drones behind a guard band. Every value is made up.
version: 1
id: measured-dish
name: A measured dish beside LTE drones

station: { latDeg: 50.33, lonDeg: 8.47, groundM: 380, groundReference: AMSL, antennaHeightM: 6, country: DEU }

antenna:
  pattern: { type: file, path: dish-cuts.csv }
  pointing: { type: geostationary, longitudeDeg: 0 }
  pointingErrorDeg: 0.5

receiver: { frequencyMhz: 1695, bandwidthMhz: 4 }

drones:
  emission: { type: mask, mask: lte-5mhz, blocks: 15, guardBandMhz: 5 }
  density: { type: uniform, perKm3: 0.02 }

propagation: { type: free-space }

airspace: { rangeM: 40000, ceilingAglM: 500, reliefM: 30 }

protection:
  criteria: [{ iOverNDb: -6, noiseTemperatureK: 120, percentOfTime: 20 }]
  single: { iOverNDb: 6, noiseTemperatureK: 120 }

fence: { layers: auto, method: direct }
