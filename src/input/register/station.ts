import { InputError } from '../../base/errors.js';
import type { LocatedPosition } from '../../geo/crs/crs.js';
import { quote } from '../text/typing.js';
import type { Cells } from './cells.js';
import { findRowCrs } from './datum.js';
import type { FieldName } from './fields.js';
import type { Identity } from './ids.js';
import { readOverrides } from './overrides.js';
import { readCoordinates } from './position.js';
import type { OpenSystem } from './systems.js';
import type { Overrides, Template } from './template.js';

const LONGEST_NAME = 200;

export interface RowSetting {
  template: Template;
  crs: string | undefined;
  /** An old datum that the file's titles or headings mention. */
  fileDatum: string | undefined;
  columnCount: number;
  openSystem: OpenSystem;
}

/** What one row says. It lacks an id, which depends on the other rows. */
export interface Draft {
  name: string | undefined;
  lonDeg: number;
  latDeg: number;
  /** Of the row's coordinate system. */
  accuracyM: number;
  overrides: Overrides;
  warnings: string[];
}

export async function readDraft(row: Cells, setting: RowSetting): Promise<Draft> {
  if (row.cells.length > setting.columnCount) {
    throw new InputError({
      reason: `has ${row.cells.length} cells under ${setting.columnCount} headings; is there a decimal comma, or a name with a comma, outside quotes?`,
    });
  }
  const { lonDeg, latDeg, accuracyM, warnings } = await readPosition(row, setting);
  const overrides = readOverrides(row, setting.template, warnings);
  const name = row.text('name') ?? joinTexts(row, ['id', 'place'], ', ');
  return {
    name:
      name
        .replace(/[\s\p{Cc}]+/gu, ' ')
        .trim()
        .slice(0, LONGEST_NAME) || undefined,
    lonDeg,
    latDeg,
    accuracyM,
    overrides,
    warnings,
  };
}

async function readPosition(row: Cells, setting: RowSetting): Promise<LocatedPosition> {
  const warnings: string[] = [];
  const crs = findRowCrs(row, setting.crs, setting.fileDatum);
  const [x, y] = readCoordinates(row, crs !== undefined);
  if (x === 0 && y === 0)
    throw new InputError({ reason: 'the position is 0, 0, which stands for a missing one' });
  const isRounded = (value: number): boolean => Math.abs(100 * value - Math.round(100 * value)) < 1e-9;
  const looksLikeDegrees = Math.abs(x) <= 180 && Math.abs(y) <= 90;
  if (looksLikeDegrees && isRounded(x) && isRounded(y) && !row.mapping.fields.latSeconds) {
    warnings.push(
      'The position has at most two decimals, so it may be 500 m out or more. A margin can allow for that.',
    );
  }
  if (crs === undefined) return { lonDeg: x, latDeg: y, accuracyM: 0, warnings };

  const system = (await setting.openSystem(crs)).locate(x, y);
  const { lonDeg, latDeg } = system;
  if (looksLikeDegrees && Math.hypot(lonDeg - x, latDeg - y) > 1) {
    throw new InputError({ reason: `${x}, ${y} look like degrees, but ${quote(crs)} is a projected system` });
  }
  return { ...system, warnings: [...warnings, ...system.warnings] };
}

export function identityOf(row: Cells, draft: Draft | undefined): Identity {
  const own = row.text('id') ?? row.text('name') ?? row.text('place') ?? '';
  const position = draft ? `${draft.latDeg.toFixed(6)},${draft.lonDeg.toFixed(6)}` : row.cells.join();
  return {
    label: `${own} ${joinTexts(row, ['site', 'antenna'], ' ')}`,
    details: [position, JSON.stringify([draft?.name, draft?.overrides])],
  };
}

const joinTexts = (row: Cells, fields: FieldName[], separator: string): string =>
  fields.flatMap((field) => row.text(field) ?? []).join(separator);
