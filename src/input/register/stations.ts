import { InputError, type Problem } from '../../base/errors.js';
import { parseScenario } from '../scenario/schema.js';
import { Cells } from './cells.js';
import { withGround } from './ground.js';
import { assignIds } from './ids.js';
import type { Mapping } from './mapping.js';
import { placeOf, type Sheet } from './sheet.js';
import { type Draft, identityOf, type RowSetting, readDraft } from './station.js';
import { type Overrides, type Template, valueAt, withOverrides } from './template.js';

export interface RegisterStation {
  id: string;
  name: string;
  /** Its row, such as `line 12`. */
  place: string;
  lonDeg: number;
  latDeg: number;
  scenario: Template;
  warnings: string[];
}

export type Failure = Required<Problem>;

/** An error of one row, on one line. */
export const toFailure = (place: string, { message }: Error): Failure => ({
  place,
  reason: message.replaceAll('\n', '; '),
});

/** A valid scenario or a failure for each row. Throws, at keys of the template, if that alone fails them all. */
export async function readStations(
  { rows, decimalMark }: Pick<Sheet, 'rows' | 'decimalMark'>,
  mapping: Mapping,
  setting: RowSetting,
): Promise<{ stations: RegisterStation[]; failures: Failure[] }> {
  const cells = rows.map((row) => new Cells(row.cells, mapping, decimalMark));
  const drafts: (Draft | InputError)[] = [];
  for (const [index, { fault }] of rows.entries()) {
    drafts.push(
      fault ? new InputError({ reason: fault }) : await readDraft(cells[index], setting).catch(asInputError),
    );
  }
  // Bad rows take part, so that mending one does not rename another.
  const ids = assignIds(
    drafts.map((draft, index) => identityOf(cells[index], draft instanceof InputError ? undefined : draft)),
  );

  const stations: RegisterStation[] = [];
  const failures: Failure[] = [];
  let ofTemplate: Problem[] = [];
  for (const [index, draft] of drafts.entries()) {
    const [id, place] = [ids[index], placeOf(rows[index])];
    if (draft instanceof InputError) {
      failures.push(toFailure(place, draft));
      continue;
    }
    const { name = id, lonDeg, latDeg, warnings } = draft;
    const overrides = { id, name, ...draft.overrides, ...positionOverrides(draft, setting.template) };
    const scenario = withGround(withOverrides(setting.template, overrides));
    try {
      parseScenario(scenario);
      stations.push({ id, name, place, lonDeg, latDeg, scenario, warnings });
    } catch (error) {
      failures.push(toFailure(place, asInputError(error)));
      ofTemplate = asInputError(error).problems.filter(
        (problem) => !Object.keys(overrides).some((key) => problem.place?.startsWith(key)),
      );
    }
  }
  if (stations.length === 0 && ofTemplate.length > 0) throw new InputError(ofTemplate);
  return { stations, failures };
}

/** The accuracy of the row's coordinate system adds to any that the row or the template states. */
function positionOverrides({ lonDeg, latDeg, accuracyM, overrides }: Draft, template: Template): Overrides {
  const statedM = overrides['station.accuracyM'] ?? valueAt(template, 'station.accuracyM') ?? 0;
  return {
    'station.latDeg': latDeg,
    'station.lonDeg': lonDeg,
    ...(accuracyM > 0 && typeof statedM === 'number' && { 'station.accuracyM': statedM + accuracyM }),
  };
}

function asInputError(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}
