import geographiclib from 'geographiclib-geodesic';

export const PUBLICATION = { authority: 'Test authority', contact: { email: 'zones@example.org' } };

/** A closed, counter-clockwise ring round a place. `radiusM` may be a function of the vertex's index. */
export function ringAround([lonDeg, latDeg], radiusM, count = 12) {
  const ring = Array.from({ length: count }, (_, index) => {
    const rangeM = typeof radiusM === 'function' ? radiusM(index) : radiusM;
    const { lon2, lat2 } = geographiclib.Geodesic.WGS84.Direct(
      latDeg,
      lonDeg,
      7 - (360 * index) / count,
      rangeM,
    );
    return [lon2, lat2].map((degrees) => Math.round(degrees * 1e7) / 1e7);
  });
  return [...ring, ring[0]];
}

/** At a place where the geoid is taken to lie 40 m above the ellipsoid. */
export function prismOf({ lowerAmslM = 150.44, upperAmslM = 200.26, ...rest } = {}) {
  return {
    layer: 0,
    rings: [ringAround([10, 50], 1000)],
    lowerAmslM,
    upperAmslM,
    lowerEllipsoidM: lowerAmslM + 40,
    upperEllipsoidM: upperAmslM + 40,
    fromSurface: false,
    toCeiling: false,
    ...rest,
  };
}

/** A geofence that no solver made, on ground 100 m above the sea. */
export function geofenceOf({ station = {}, airspace = {}, ...rest } = {}) {
  return {
    id: 'site',
    name: 'Test site',
    station: {
      lonDeg: 10,
      latDeg: 50,
      groundKnown: true,
      groundAmslM: 100,
      groundEllipsoidM: 140,
      antennaHeightM: 5,
      country: 'DEU',
      ...station,
    },
    airspace: { rangeM: 30_000, ceilingAglM: 120, reliefM: 0, ...airspace },
    prisms: [prismOf()],
    volumeM3: 1e8,
    fenceVolumeM3: 2e8,
    reachM: 1000,
    topAboveStationM: 100,
    marginM: 0,
    decidedBy: 'mean',
    warnings: [],
    publication: PUBLICATION,
    ...rest,
  };
}

/** A dish that follows passes, each given as `[validFrom, validTo]`. */
export function passesOf(period, passes, rest = {}) {
  const times = passes.map(([validFrom, validTo]) => ({ validFrom, validTo }));
  return geofenceOf({
    period: { validFrom: period[0], validTo: period[1] },
    slices: times.map((time) => ({ ...time, tracks: [], volumeM3: 1e8, fenceVolumeM3: 2e8 })),
    prisms: times.map((time) => prismOf(time)),
    ...rest,
  });
}
