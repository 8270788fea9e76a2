const LONGEST_STEM = 48;

export interface Identity {
  /** The call sign, site and antenna, or else the name. */
  label: string;
  /** What tells apart rows with the same label, from the most lasting to the least. */
  details: [position: string, everything: string];
}

/**
 * Ids that depend on what the rows say, and not on their order. A label that several rows share gets a code
 * made from each row's position; where that too is shared, a code from the whole row, and lastly a count.
 */
export function assignIds(identities: Identity[]): string[] {
  const stems = identities.map(({ label }) => slug(label));
  const coded = (row: number, level: number): string =>
    `${stems[row] || 'station'}-${hash(identities[row].details.slice(0, level).join('\n'))}`;

  let ids = stems.map((stem, row) => stem || coded(row, 1));
  for (const level of [1, 2]) {
    const counts = new Map<string, number>();
    for (const id of ids) counts.set(id, (counts.get(id) ?? 0) + 1);
    ids = ids.map((id, row) => (counts.get(id) === 1 ? id : coded(row, level)));
  }

  const taken = new Set(ids);
  const lastCount = new Map<string, number>();
  return ids.map((id) => {
    let count = (lastCount.get(id) ?? 0) + 1;
    while (count > 1 && taken.has(`${id}-${count}`)) count++;
    lastCount.set(id, count);
    return count === 1 ? id : `${id}-${count}`;
  });
}

const slug = (label: string): string =>
  label
    .slice(0, 4 * LONGEST_STEM)
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replace(/[^a-z\d]+/g, '-')
    .slice(0, LONGEST_STEM)
    .replace(/^-|-$/g, '');

/** Six characters of FNV-1a. Published ids depend on it, so it must never change. */
function hash(text: string): string {
  let bits = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) bits = Math.imul(bits ^ text.charCodeAt(at), 0x01000193);
  return (bits >>> 1).toString(36).padStart(6, '0');
}
