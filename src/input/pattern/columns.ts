import { RAD_PER_DEG } from '../../base/units.js';
import { headingKey } from '../text/header.js';
import { tooMany } from '../text/limits.js';
import { type DecimalMark, parseNumber, readNumber } from '../text/number.js';
import { parseTable, type Row } from '../text/table.js';
import { plainTyping, quote } from '../text/typing.js';
import { refuseLine, type Sample } from './samples.js';

/** A column of levels with its angles. */
export interface PatternColumn {
  /** As `headingKey` gives it; empty without a header. */
  heading: string;
  samples: Sample[];
}

interface Block {
  /** The rows of text since the last block. */
  titles: Row[];
  rows: Row[];
}

const MAX_CUTS = 72;
const NOT_GAIN = /phase|cross|xpol|axial|^freq/;
const isLevel = (heading: string): boolean => /db|gain|level|loss/.test(heading);
const isAngle = (heading: string): boolean =>
  /angle|deg|rad(ians?)?$|^(theta|phi|θ|φ)$/.test(heading) && !isLevel(heading);
const isComment = ({ cells }: Row): boolean => /^(#|%|!|\/\/)/.test(cells[0]);
const withoutDegreeSign = (cell: string): string => cell.replace(/[°º˚]$/, '');

/** Whether a row names as many columns as another has, some an angle and some a level. */
function heads(header: Row | undefined, row: Row): boolean {
  const headings = readHeadings(header);
  return headings.length === row.cells.length && headings.some(isAngle) && headings.some(isLevel);
}

function splitBlocks(rows: Row[], mark: DecimalMark): Block[] {
  const blocks: Block[] = [{ titles: [], rows: [] }];
  for (const row of rows) {
    const block = blocks[blocks.length - 1];
    const isNumber = (cell = ''): boolean => parseNumber(withoutDegreeSign(cell), mark) !== undefined;
    // A title may start with a number, as in "2022 MHz", but a block starts only with two, or under its header.
    const isData =
      block.rows.length > 0
        ? isNumber(row.cells[0]) || row.cells[0] === ''
        : (isNumber(row.cells[0]) && isNumber(row.cells[1])) ||
          (heads(block.titles.at(-1), row) && row.cells.some((cell) => isNumber(cell)));
    if (isData) block.rows.push(row);
    else if (isComment(row) && block.rows.length > 0 && !/cut|plane|angle/i.test(row.cells.join())) continue;
    else if (block.rows.length > 0) blocks.push({ titles: [row], rows: [] });
    else block.titles.push(row);
  }
  return blocks.filter((block) => block.rows.length > 0);
}

/** In a table set apart by spaces, a unit in brackets is a cell of its own. */
function readHeadings(header: Row | undefined): string[] {
  const headings: string[] = [];
  for (const cell of header?.cells ?? []) {
    const key = headingKey(cell.replace('°', 'deg'));
    if (/^[([]/.test(cell) && headings.length > 0) headings[headings.length - 1] += key;
    else if (key !== '' || headings.length > 0) headings.push(key);
  }
  return headings;
}

function checkAnnouncedCount({ titles, rows }: Block): void {
  for (const { line, cells } of titles) {
    const count = /^number of (angles|points):? (\d+)$/i.exec(plainTyping(cells.join(' ')))?.[2];
    if (rows.length < Number(count)) {
      throw refuseLine(
        rows[rows.length - 1].line,
        `line ${line} announces ${count} rows and there are ${rows.length}, so the file may be cut short`,
      );
    }
  }
}

function checkAnnouncedCuts({ titles, rows: [first] }: Block): void {
  // Among spaces, the unit of "Gain dB" is a cell of its own.
  const headings = readHeadings(titles.at(-1));
  const cuts = headings.filter((heading) => isLevel(heading) && !/^db[id]?$/.test(heading));
  if (cuts.length < first.cells.length || !isAngle(headings[0])) return;
  throw refuseLine(
    first.line,
    `has ${first.cells.length - 1} of the ${cuts.length} levels that its header names`,
  );
}

/** The column of angles in a table that starts with levels. */
function findLateAngles(headings: string[], line: number): number {
  const found = headings.flatMap((heading, index) =>
    isAngle(heading) && !NOT_GAIN.test(heading) ? index : [],
  );
  if (found.length === 1) return found[0];
  throw refuseLine(line, 'starts with a level; give cuts, each an angle followed by its levels');
}

function readBlock(block: Block, mark: DecimalMark): PatternColumn[] {
  checkAnnouncedCount(block);
  checkAnnouncedCuts(block);
  const { line, cells } = block.rows[0];
  if (cells.length > 2 * MAX_CUTS) throw tooMany('columns', 2 * MAX_CUTS, line);
  const ragged = block.rows.find((row) => row.cells.length !== cells.length);
  if (ragged) {
    throw refuseLine(
      ragged.line,
      `expected ${cells.length} values as on line ${line}, and found ${quote(ragged.cells.join(' '))}`,
    );
  }
  const headings = block.titles
    // A comment is a header only when it stands directly above the rows.
    .filter((title) => !isComment(title) || title === block.titles.at(-1))
    .map(readHeadings)
    .findLast((found) => found.length === cells.length);
  if (!headings && cells.length > 2) {
    throw refuseLine(
      line,
      `has ${cells.length} columns and no header, so the third could be a cut, a phase or an angle; head each column`,
    );
  }
  const columns: PatternColumn[] = [];
  let angles = headings && isLevel(headings[0]) ? findLateAngles(headings, line) : 0;
  (headings ?? ['', '']).forEach((heading, index) => {
    if (index === angles || NOT_GAIN.test(heading)) return;
    const isNotes = !isLevel(heading) && block.rows.every((row) => !/\d/.test(row.cells[index]));
    if (isNotes) return;
    if (isAngle(heading)) {
      if (index === angles + 1)
        throw refuseLine(line, 'has two angles in a row; give cuts, each an angle followed by its levels');
      angles = index;
      return;
    }
    const degPerUnit = /rad(ians?)?$/.test(headings?.[angles] ?? '') ? 1 / RAD_PER_DEG : 1;
    const samples = block.rows.map((row) => ({
      line: row.line,
      angleDeg: degPerUnit * readNumber(withoutDegreeSign(row.cells[angles]), `line ${row.line}`, mark),
      level: readNumber(row.cells[index], `line ${row.line}`, mark),
    }));
    columns.push({ heading, samples });
  });
  return columns;
}

/** The cuts in a table, side by side or one below another. */
export function readColumns(text: string): PatternColumn[] {
  const { rows, decimalMark } = parseTable(text);
  const columns = splitBlocks(rows, decimalMark).flatMap((block) => readBlock(block, decimalMark));
  if (columns.length === 0) {
    throw refuseLine(
      rows.at(-1)?.line ?? 1,
      'the file ends without a cut: expected HORIZONTAL and VERTICAL, or rows of an angle and a level',
    );
  }
  if (columns.length > MAX_CUTS) throw tooMany('cuts', MAX_CUTS, columns[MAX_CUTS].samples[0].line);
  return columns;
}
