import type { Geofence, Validity } from '../fence/geofence.js';
import type { Writer } from './format.js';
import type { FormatOptions } from './options.js';

/** What some stations add to a file. It is plain data, so a worker thread can make it. */
export interface Batch {
  /** Their items in each of the file's lists, as text. */
  lists: string[];
  warnings: string[];
  /** The time that the file would state if it held these stations alone. */
  period?: Validity;
  /** Names that nothing else in the file may have. */
  identifiers?: string[];
}

/** What a batch must know of the stations outside it. */
export interface Surroundings {
  /** For a format that `joinsNeighbours`: all whose ranges may touch those of the batch. */
  neighbours?: Geofence[];
  /** Those neighbours that the file does not hold. */
  leftOutIds?: string[];
  takenIdentifiers?: string[];
}

export type Listing = Pick<Geofence, 'id' | 'station' | 'publication'>;

/**
 * A format whose file is a frame with lists in it. Stations can be added to those lists a batch at a time, so
 * that a national register never has to be in memory.
 */
export interface Layout {
  /**
   * The text before, between and after the lists. The period is absent unless all batches so far share it.
   * `createdAt` is the time that the file gives as its own, if that is not now.
   */
  frame(options: FormatOptions, period?: Validity, createdAt?: string): string[];
  /** What stands between two batches in a list. */
  separator: string;
  batch(geofences: Geofence[], options: FormatOptions, surroundings?: Surroundings): Batch | Promise<Batch>;
  /** Whether this station takes little longer to write than to copy, so that a server needs no thread for it. */
  isQuick?(geofence: Geofence): boolean;
  /** Throws if stations that have prisms cannot share a file. Gives the station that states each identifier. */
  reserve?(listings: Listing[]): Map<string, string>;
}

/** A JSON array without its brackets. */
export const jsonItems = (items: unknown[]): string => JSON.stringify(items).slice(1, -1);

/** Writes a whole file as one batch. */
export const writerOf =
  (layout: Layout): Writer =>
  async (geofences, options) => {
    const { lists, warnings, period } = await layout.batch(geofences, options);
    const frame = layout.frame(options, period);
    return { content: frame.map((text, index) => text + (lists[index] ?? '')).join(''), warnings };
  };
