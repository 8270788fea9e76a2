# A tracking dish: it may point anywhere above 5°, and its limits must hold at each pointing.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: suitland-hrpt
name: Suitland, polar orbiters

station:
  latDeg: 38.8522 # sourced: NTIA Report 24-01
  lonDeg: -76.9367
  groundM: 85 # assumed
  groundReference: AMSL
  antennaHeightM: 12 # sourced: the ITU-R reference HRPT station
  country: USA

antenna: # assumed: the reference HRPT dish stands in for the site's own
  pattern: { type: itu-ap8, diameterM: 1.8 }
  pointing: { type: tracking, minElevationDeg: 5 }

receiver: { frequencyMhz: 1701.3, bandwidthMhz: 4.5 } # sourced: the ITU-R reference HRPT station

drones: # assumed
  emission: { type: flat, dbmPerMhz: -40 }
  density: { type: uniform, perKm3: 0.02 }

propagation: { type: free-space }

airspace: { rangeM: 30000, ceilingAglM: 500 } # assumed

protection:
  criteria: metsat # sourced: ITU-R SA.1027, which is for satellites in low orbits
  single: metsat-short-term # assumed: that its short-term level also limits one drone

fence: { layers: auto, method: direct }

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
