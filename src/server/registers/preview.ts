import type { z } from 'zod';
import { FIELD_NAMES, FIELDS } from '../../input/register/fields.js';
import type { Register } from '../../input/register/register.js';
import { valueAt } from '../../input/register/template.js';
import type { previewSchema } from './schemas.js';

const SHOWN_STATIONS = 100;
const SHOWN_PROBLEMS = 1000;

/** What an import would do, short enough for a page to show. */
export function toPreview(
  { stations, failures, ...layout }: Register,
  storedNames: Map<string, string>,
): z.infer<typeof previewSchema> {
  const replaced = stations.filter(({ id }) => storedNames.has(id));
  return {
    ...layout,
    fields: FIELD_NAMES.map((field) => ({ field, label: FIELDS[field].label })),
    rows: stations.length + failures.length,
    stationCount: stations.length,
    stations: stations.slice(0, SHOWN_STATIONS).map(({ id, name, place, latDeg, lonDeg, scenario }) => ({
      id,
      name,
      place,
      latDeg,
      lonDeg,
      groundKnown: valueAt(scenario, 'station.groundReference') !== 'unknown',
    })),
    replaces: replaced.length,
    replaced: replaced.slice(0, SHOWN_STATIONS).map(({ id }) => ({ id, name: String(storedNames.get(id)) })),
    failedCount: failures.length,
    failures: failures.slice(0, SHOWN_PROBLEMS),
    warnings: stations
      .flatMap(({ place, warnings }) => warnings.map((reason) => ({ place, reason })))
      .slice(0, SHOWN_PROBLEMS),
  };
}
