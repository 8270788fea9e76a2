import type { FormatOptions } from '../../formats/options.js';
import type { Batch, Layout } from '../../formats/stream.js';
import { FORMATS } from '../../formats/table.js';
import { readPublished } from '../zones/published.js';

/** Zones travel as their stored GeoJSON, so that the main thread only has to pass text on. */
export interface BatchTask {
  format: string;
  options: FormatOptions;
  zones: string[];
  neighbours: string[];
  leftOutIds: string[];
  takenIdentifiers: string[];
}

export async function layoutOf(format: string): Promise<Layout> {
  const { layout } = await FORMATS[format].load();
  if (!layout) throw new Error(`The format ${format} does not stream.`);
  return layout;
}

/** Runs in a worker thread. */
export async function writeBatch(task: BatchTask): Promise<Batch> {
  const { format, options, zones, neighbours, leftOutIds, takenIdentifiers } = task;
  return (await layoutOf(format)).batch(zones.map(readPublished), options, {
    neighbours: neighbours.map(readPublished),
    leftOutIds,
    takenIdentifiers,
  });
}
