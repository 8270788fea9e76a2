import { oneLine } from '../formats/text.js';
import type { Report } from './report.js';
import { listSections } from './sections/index.js';
import type { Block, Table } from './sections/section.js';
import { edition } from './wording.js';

const WIDTH = 100;

/** Breaks text into lines, the first after `prefix` and the rest indented as far. */
function hang(prefix: string, text: string): string {
  const lines: string[] = [];
  for (const word of oneLine(text).split(' ')) {
    const last = lines.at(-1);
    if (last === undefined || prefix.length + last.length + word.length >= WIDTH) lines.push(word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return prefix + lines.join(`\n${' '.repeat(prefix.length)}`);
}

function writeTable({ head, rows }: Table): string[] {
  const all = [head, ...rows].map((row) => row.map(oneLine));
  const widths = head.map((_, column) => Math.max(...all.map((row) => row[column].length)));
  return all.map(
    (row) =>
      `  ${row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join('   ')}`,
  );
}

function writeBlock(block: Block): string[] {
  if (typeof block === 'string') return [hang('  ', block)];
  if ('list' in block) return block.list.map((item) => hang('  - ', item));
  if ('head' in block) return writeTable(block);
  const width = Math.max(...block.facts.map(([label]) => label.length));
  return block.facts.map(([label, value]) => hang(`  ${label.padEnd(width)}   `, value));
}

/** The report for a terminal: everything on the page but its figures. */
export function reportText(report: Report): string {
  const sections = listSections(report).map(
    ({ title, blocks }) => `${title}\n${blocks.map((block) => writeBlock(block).join('\n')).join('\n\n')}`,
  );
  return `${[`${oneLine(`${report.name} (${report.id})`)}\n${edition(report)}`, ...sections].join('\n\n')}\n`;
}
