import { headingKey } from '../text/header.js';
import type { Mapping } from './mapping.js';
import type { SheetRow } from './sheet.js';

const OF_SUMMARY =
  /^((grand|sub|sous)?tota(l[es]?|al)(general)?|sum(me|ma|a)?|som[am]e?|gesamt(summe|ergebnis)?|average|avg|mean|median|mittelwert|moyenne|promedio|celkem|razem|toplam|итого?|всего|[合总總][计計])$/u;
const FAULT = 'looks like a total or an average of other rows, and not a station; remove it';

/** Marks the rows that sum up others: by their label, or as a last row whose position is the sum of the rest. */
export function markTotals(rows: SheetRow[], { fields }: Mapping): SheetRow[] {
  const isSum = (index: number | undefined): boolean => {
    const numbers = rows.map(({ cells }) => Number(cells[index ?? -1]?.replace(',', '.')) || 0);
    const last = numbers.pop() ?? 0;
    return last !== 0 && Math.abs(numbers.reduce((sum, own) => sum + own, 0) - last) < 0.006;
  };
  const endsInSum =
    rows.length > 2 && [fields.lat ?? fields.y, fields.lon ?? fields.x].every((own) => isSum(own?.index));
  return rows.map((row, at) => {
    const label = row.cells.find((cell) => /\p{L}/u.test(cell)) ?? '';
    const isLabelled = label.length < 20 && OF_SUMMARY.test(headingKey(label.replace(/\(\d+\)$/, '')));
    if (isLabelled) return { ...row, fault: `${FAULT}, or give the station a fuller name` };
    return endsInSum && at === rows.length - 1 ? { ...row, fault: FAULT } : row;
  });
}
