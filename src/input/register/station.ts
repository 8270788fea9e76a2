import { InputError } from '../../base/errors.js';
import type { LocatedPosition } from '../../geo/crs/crs.js';
import type { Cells } from './cells.js';
import { findRowSystem, type SystemSetting } from './datum.js';
import type { FieldName } from './fields.js';
import type { Identity } from './ids.js';
import { readOverrides } from './overrides.js';
import { readCoordinates } from './position.js';
import type { Overrides, Template } from './template.js';

const LONGEST_NAME = 200;

export interface RowSetting extends SystemSetting {
  template: Template;
  columnCount: number;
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
  const { system, accuracyM = 0 } = await findRowSystem(row, setting);
  const [x, y] = readCoordinates(row, system);
  if (x === 0 && y === 0)
    throw new InputError({ reason: 'the position is 0, 0, which stands for a missing one' });
  const isRounded = (value: number): boolean => Math.abs(100 * value - Math.round(100 * value)) < 1e-9;
  const looksLikeDegrees = Math.abs(x) <= 180 && Math.abs(y) <= 90;
  if (looksLikeDegrees && isRounded(x) && isRounded(y) && !row.mapping.fields.latSeconds) {
    warnings.push(
      'The position has at most two decimals, so it may be 500 m out or more. station.accuracyM, in the template or as a column, can allow for that.',
    );
  }
  if (!system) return { lonDeg: x, latDeg: y, accuracyM, warnings };
  if (looksLikeDegrees && !system.isGeographic)
    throw new InputError({
      reason: `${x}, ${y} look like degrees, but their coordinate system is a projected one`,
    });
  const located = system.locate(x, y);
  return { ...located, warnings: [...warnings, ...located.warnings] };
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
