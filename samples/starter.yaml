# A Beamfence scenario. Every value is an example: put in your own station's.
version: 1
id: my-station # names the zone in files and URLs
name: My station

station:
  latDeg: 50.33 # WGS 84, north positive
  lonDeg: 8.47 # east positive; or give crs, x and y in place of these two
  groundM: 380
  groundReference: AMSL # or WGS84, for a height above the ellipsoid
  antennaHeightM: 4 # of the dish's centre, above the ground
  # country: DEU # needed for ed318 and ed269

antenna:
  pattern: { type: itu-ap8, diameterM: 4.5 } # or { type: file, path: dish.msi }
  pointing: { type: geostationary, longitudeDeg: 0 }
  # pointing: { type: fixed, azimuthDeg: 180, elevationDeg: 30 }
  # pointing: { type: tracking, minElevationDeg: 5 }
  # pointing: { type: passes, tlePath: weather.tle, satellites: [METOP-B], minElevationDeg: 5 }
  pointingErrorDeg: 0.2

receiver: # the band to protect
  frequencyMhz: 1686.6
  bandwidthMhz: 10.9

drones:
  emission: { type: flat, dbmPerMhz: -40 } # one drone, in the receiver's band
  # emission: { type: mask, mask: lte-5mhz, blocks: 15, guardBandMhz: 5 }
  density: { type: uniform, perKm3: 0.05 } # or sectors, layers or areas

propagation: { type: free-space } # nothing shields, not even the Earth
# propagation: { type: itu-p452 } # hills and the horizon shield; allows rangeM: auto

airspace:
  rangeM: 20000 # drones are counted out to here
  ceilingAglM: 1000 # and up to here; nothing is known above it
  # reliefM: 50 # how far the ground may lie above or below the station's
  # terrainPath: terrain.tif # the real ground: GeoTIFF or .hgt, a file or a folder
  # terrainReference: AMSL

protection: # at the receiver's input
  criteria: # the total from all drones may pass each level for this share of the time
    - { iOverNDb: -6, noiseTemperatureK: 120, percentOfTime: 20 }
    # - { dbmPerMhz: -112, percentOfTime: 0.01 }
  # criteria: metsat # weather satellites in low orbits (ITU-R SA.1027); or c-band (47 CFR 96.17)
  singleDbmPerMhz: -125.26 # any one drone

fence:
  layers: auto # or the most that your software takes
  method: direct # closes only what the limits need; cover holds the whole zone
  maxVertices: 1000
  marginM: 0 # navigation error to allow for

# publication: # needed for ed318 and ed269
#   authority: The body that answers for the zone
#   contact: { email: zones@example.org }
#   restriction: authorization-required
