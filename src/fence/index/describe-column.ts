import { plainText } from '../../base/plain-text.js';
import { CAUSES } from './causes.js';
import type { Column, ColumnBand } from './types.js';

/** To a decimetre, and never so that a clear band grows. */
const roundedM = (heightM: number, bandBelow?: ColumnBand): number =>
  (bandBelow?.status === 'clear' ? Math.floor : Math.ceil)(10 * heightM) / 10 + 0;

function describeVerdict({ status, inside, unassessed }: ColumnBand): string {
  if (status === 'clear') return 'clear';
  if (status === 'inside') return `inside ${inside.join(', ')}`;
  const causes = unassessed.map(({ zoneId, cause }) => (zoneId ? `${cause} (${zoneId})` : cause));
  return `unassessed: ${causes.join(', ')}`;
}

function headline({ clearUpToAglM, bands }: Column): string {
  if (clearUpToAglM === null) return 'CLEAR at every height.';
  if (bands[0].status !== 'clear') return `${bands[0].status.toUpperCase()} from the ground.`;
  return `CLEAR up to ${roundedM(clearUpToAglM, bands[0])} m above the ground.`;
}

function describeBands(bands: ColumnBand[]): string[] {
  const rows = bands.map((band, i) => {
    const heights = (fromM: number | null, toM: number | null): string => {
      if (fromM === null) return 'unknown';
      const from = roundedM(fromM, bands[i - 1]);
      return toM === null ? `above ${from} m` : `${from} to ${roundedM(toM, band)} m`;
    };
    return [
      heights(band.fromAglM, band.toAglM),
      heights(band.fromAmslM, band.toAmslM),
      describeVerdict(band),
    ];
  });
  const table = [['Above the ground', 'Above sea level', 'Verdict'], ...rows];
  const widths = [0, 1].map((column) => Math.max(...table.map((row) => row[column].length)));
  return table.map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('   ')}`);
}

/**
 * A column as text for people: how high one may fly, the bands, and the remedy for each that is unassessed.
 *
 * @example
 * console.log(describeColumn(index.column({ lonDeg: -75.4621, latDeg: 37.9405 })));
 */
export function describeColumn(column: Column): string {
  const { latDeg, lonDeg, time, holdsFrom, bands, nextChange, warnings } = column;
  const causes = bands.flatMap((band) => (band.status === 'unassessed' ? band.unassessed : []));
  const list = (title: string, items: string[]): string[] =>
    items.length > 0 ? [title, ...items.map((item) => `  - ${item}`)] : [];
  const sections = [
    [
      holdsFrom
        ? `UNASSESSED until ${holdsFrom}, when a fence's period starts. Then: ${headline(column)}`
        : headline(column),
      `At ${latDeg}, ${lonDeg}${time ? `, ${time}` : ''}.${nextChange ? ` This changes at ${nextChange}.` : ''}`,
    ],
    describeBands(bands),
    list(
      'Remedies',
      [...new Set(causes.map(({ cause }) => cause))].map((cause) => `${cause}: ${CAUSES[cause].remedy}`),
    ),
    list(
      'Warnings',
      warnings.flatMap((zone) => zone.warnings.map((text) => `${zone.zoneId}: ${text}`)),
    ),
  ];
  return `${sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(plainText).join('\n'))
    .join('\n\n')}\n`;
}
