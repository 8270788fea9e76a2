# An emission mask: LTE drones 5 MHz from the receiver's band, with more of them low down.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: fucino
name: Fucino, Meteosat

station:
  latDeg: 41.978 # assumed: a real site, roughly placed
  lonDeg: 13.602
  groundM: 660 # assumed
  groundReference: AMSL
  antennaHeightM: 9 # assumed
  country: ITA

antenna:
  pattern: { type: itu-ap8, diameterM: 13 } # sourced: the diameter (EUMETSAT); assumed: the pattern
  pointing: { type: geostationary, longitudeDeg: 0 } # assumed
  pointingErrorDeg: 0.2 # assumed

receiver: { frequencyMhz: 1687.5, bandwidthMhz: 35 } # assumed

drones:
  emission: { type: mask, mask: lte-5mhz, blocks: 15, guardBandMhz: 5 } # sourced: the mask (3GPP TS 36.101)
  density: # assumed
    type: layers
    layers:
      - { heightAglM: [0, 120], perKm3: 0.2 }
    otherwisePerKm3: 0.01

propagation: { type: free-space }

airspace: { rangeM: 20000, ceilingAglM: 1500 } # assumed

protection: # assumed
  criteria: [{ iOverNDb: -6, noiseTemperatureK: 120, percentOfTime: 20 }]
  single: { iOverNDb: 6, noiseTemperatureK: 120 }

fence: { layers: auto, method: direct }

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
