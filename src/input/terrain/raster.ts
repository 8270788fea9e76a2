import { InputError } from '../../base/errors.js';
import type { LonLat } from '../../geo/ellipsoid.js';

/** Part of a file, read without loading the rest. Past the end it gives fewer bytes. */
export interface ByteSource {
  sizeBytes: number;
  read(offset: number, length: number): Promise<Uint8Array>;
}

/** Pixels from the first column and row up to, but not including, the last. */
export type Window = [left: number, top: number, right: number, bottom: number];

/** A grid of heights. The centre of a pixel has whole numbers as its column and row. */
export interface Raster {
  columns: number;
  rows: number;
  /** Reading this many rows at once decodes no block of the file twice. */
  blockRows: number;
  /** Longitudes may run past ±180°. */
  lonLatOf(column: number, row: number): LonLat;
  /** Where x is longitude, a place has a pixel for each of its longitudes, 360° apart. */
  pixelOf(lonDeg: number, latDeg: number): [column: number, row: number];
  isGeographic: boolean;
  /** How far to one side its coordinate system may put a pixel. */
  accuracyM: number;
  /** Why it cannot be used, should it lie in range. */
  refusal?: InputError;
  /** Its values are whole numbers of one byte, as heights seldom are. */
  isOfBytes?: boolean;
  /** What the file says that its heights are above. */
  reference?: 'AMSL' | 'WGS84';
  /** Heights in metres, row by row, and NaN for voids. */
  read(window: Window): Promise<Float32Array>;
  warnings: string[];
}

/** Where a raster lies, which is still known once its file is closed. */
export type Footprint = Pick<Raster, 'columns' | 'rows' | 'lonLatOf' | 'pixelOf' | 'isGeographic'>;

/** A sound file that holds something else, such as a photograph. Beside files of heights, it is left out. */
export class NotHeightsError extends InputError {}

/** A file that may hold heights, in a form that is not read. */
export class UnreadFileError extends InputError {}

/** No ground lies outside these, so such a value marks a void, even if the file does not say so. */
export const groundOrVoid = (heightM: number): number => (heightM >= -600 && heightM <= 9000 ? heightM : NaN);
