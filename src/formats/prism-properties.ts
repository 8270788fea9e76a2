import type { Geofence, Prism, Validity } from '../fence/geofence.js';

/** Where the ground's height is unknown, the four altitudes are null and heights above the ground stand in. */
export interface PrismProperties extends Validity {
  stationId: string;
  layer: number;
  lowerEllipsoidM: number | null;
  upperEllipsoidM: number | null;
  lowerAmslM: number | null;
  upperAmslM: number | null;
  lowerAglM?: number;
  upperAglM?: number;
  fromSurface: boolean;
  toCeiling: boolean;
}

export function prismProperties({ id, station }: Geofence, { rings: _, ...prism }: Prism): PrismProperties {
  if (station.groundKnown) return { stationId: id, ...prism };
  return {
    stationId: id,
    ...prism,
    lowerEllipsoidM: null,
    upperEllipsoidM: null,
    lowerAmslM: null,
    upperAmslM: null,
    lowerAglM: prism.lowerEllipsoidM,
    upperAglM: prism.upperEllipsoidM,
  };
}

/** For colouring and drawing stations at different elevations alike. A floor on the ground is 0. */
export interface HeightsAboveStation {
  lowerAboveStationM: number;
  upperAboveStationM: number;
}

export const heightsAboveStation = ({ station }: Geofence, prism: Prism): HeightsAboveStation => ({
  lowerAboveStationM: prism.fromSurface ? 0 : Math.floor(prism.lowerEllipsoidM - station.groundEllipsoidM),
  upperAboveStationM: Math.ceil(prism.upperEllipsoidM - station.groundEllipsoidM),
});
