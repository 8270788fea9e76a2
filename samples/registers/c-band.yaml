# A template for C-band receive-only dishes in the United States, such as those of the FCC's lists.
# The limit is that of 47 CFR 96.17. The dish, the satellite, the traffic and the emission are illustrative.
version: 1
station:
  antennaHeightM: 3
  country: USA
antenna:
  pattern: { type: fcc-25.209, diameterM: 3.7 }
  pointing: { type: geostationary, longitudeDeg: -101 }
receiver:
  frequencyMhz: 4100
  bandwidthMhz: 36
drones:
  emission: { type: flat, dbmPerMhz: -30 }
  density: { type: uniform, perKm3: 0.05 }
propagation:
  type: free-space
airspace:
  rangeM: 30000
  ceilingAglM: 3000
protection:
  criteria: c-band
  singleDbmPerMhz: -129
publication:
  authority: Example authority (sample data, not an official zone)
  contact:
    email: zones@example.org
