import type { Validity } from '../../fence/geofence.js';

/** Distance from the station on its map (see `StationFrame.toPlane`), and height above its ground. */
export type SectionPoint = [outM: number, upM: number];

/** What a vertical half-plane through the antenna holds of a zone: outlines that run counter-clockwise. */
export interface SectionDrawing {
  azimuthDeg: number;
  outlines: SectionPoint[][];
}

/** Sections in ascending azimuth, close enough together to be joined into a surface. */
export interface ZoneDrawing extends Validity {
  cuts: SectionDrawing[];
}

/** The smooth zones inside one geofence, sampled for the eye. Unlike prisms, they promise no containment. */
export interface Drawing {
  id: string;
  zones: ZoneDrawing[];
  /** Absent for a zone that was solved elsewhere. */
  baselines?: {
    dome: { radiusM: number; volumeM3: number };
    cylinder: { radiusM: number; heightM: number; volumeM3: number };
  };
}
