# A zone that another program solved, as r(θ, φ). Every value is made up.
version: 1
id: from-grid
name: A zone solved elsewhere

station: { latDeg: 50.33, lonDeg: 8.47, groundM: 380, groundReference: AMSL, antennaHeightM: 6, country: DEU }

airspace: { rangeM: 5000, reliefM: 20 }

zone: { type: grid, path: zone-grid.csv }
