# A horn from an MSI file, a mask of one's own, and limits as I/N. Every value is made up.
version: 1
id: own-mask
name: A horn, with a mask of its own

station: { latDeg: 50.33, lonDeg: 8.47, groundM: 380, groundReference: AMSL, antennaHeightM: 6, country: DEU }

antenna:
  pattern: { type: file, path: horn.msi }
  pointing: { type: fixed, azimuthDeg: 190, elevationDeg: 32 }

receiver: { frequencyMhz: 1695, bandwidthMhz: 2 }

drones:
  emission:
    type: mask
    mask:
      - { fromMhz: 0, dbm: -35, measuredInKhz: 100 }
      - { fromMhz: 2, dbmPerMhz: -33 }
      - { fromMhz: 6, dbmPerMhz: -42 }
    blocks: 2
    blockMhz: 3
    guardBandMhz: 1
  density:
    type: layers
    layers:
      - { heightAglM: [30, 120], perKm3: 0.5 }
    otherwisePerKm3: 0.01

propagation: { type: free-space }

airspace: { rangeM: 15000, ceilingAglM: 1000, reliefM: 20 }

protection:
  criteria: [{ iOverNDb: -6, noiseTemperatureK: 150, percentOfTime: 20 }]
  single: { iOverNDb: 0, noiseTemperatureK: 150 }

fence: { layers: auto, method: direct }
