# The case in section III-B of Tu, Saha and Dhillon, "Optimal No-Fly Zone Design for the Coexistence of
# Drone and Satellite Networks": an array that points at the zenith, with uneven traffic round it.
# An illustration, not official airspace. "sourced" marks a published figure; "assumed" marks a guess.
version: 1
id: paper
name: The paper's case

station: # assumed: the paper names no site
  latDeg: 37.2296
  lonDeg: -80.4139
  groundM: 600
  groundReference: WGS84
  antennaHeightM: 0
  country: USA

antenna: # sourced: the paper
  pattern: { type: ula, elements: 8, spacingWavelengths: 0.25 }
  pointing: { type: fixed, azimuthDeg: 0, elevationDeg: 90 }

receiver: { frequencyMhz: 1700, bandwidthMhz: 1 } # assumed

drones:
  emission: { type: flat, dbmPerMhz: 0 } # assumed: with a fraction as the limit, the level has no effect
  density: # sourced: the paper, whose angles are from the zenith
    type: sectors
    sectors:
      - { elevationDeg: [60, 80], azimuthDeg: [0, 360], perKm3: 10 }
      - { elevationDeg: [30, 60], azimuthDeg: [0, 180], perKm3: 63.0957 }
      - { elevationDeg: [10, 30], azimuthDeg: [180, 360], perKm3: 50.1187 }
    otherwisePerKm3: 3.16228

propagation: { type: power-law, exponent: 2.5 } # sourced: the paper

airspace: { rangeM: 1000 } # assumed

protection: { eliminatedFraction: 0.5 } # assumed

publication: # assumed: no authority has declared this zone
  authority: Example authority (sample data, not an official zone)
  contact: { email: zones@example.org }
  restriction: authorization-required
