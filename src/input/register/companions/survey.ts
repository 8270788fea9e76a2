import { tooMany } from '../../text/limits.js';
import { quote } from '../../text/typing.js';
import { isBlank } from '../blank.js';
import type { FieldName } from '../fields.js';
import type { Header } from '../header.js';
import { possibleSides } from '../hemispheres.js';
import { columnsOf, type Mapping, type RegisterColumn } from '../mapping.js';
import { wordKey, wordOf } from '../words.js';

/** Something about a column that only the user can tell. */
export interface Question {
  text: string;
  /** Each is a condition, such as `if so`, and the entries of `columns` that then apply. */
  answers: { when: string; columns: Record<string, string> }[];
}

/** Enough to tell what a column holds. Whether it matters is judged on every row. */
const SAMPLE_CELLS = 200;
const MAX_NAMED = 6;
/** Two sides or units, each spelt in two ways. */
const MAX_WORDS = 4;
/** Columns are compared with each other, so the work grows with the square of those that hold anything. */
const MAX_COLUMNS = 1000;

type ColumnKind = 'numbers' | 'sides' | 'other';

const sameAnswers = ({ answers }: Question, others: Question['answers']): boolean =>
  JSON.stringify(answers) === JSON.stringify(others);

/** A register's columns as their cells show them, and the mapping that is being completed. */
export class Survey {
  readonly questions: Question[] = [];
  /** For each column, the rows in which it has text. */
  readonly #rows: string[][][];
  readonly #kinds: ColumnKind[];
  readonly #words = new Map<number, string[]>();
  readonly #asked = new Set<number>();

  constructor(
    readonly header: Header,
    readonly mapping: Mapping,
  ) {
    this.#rows = header.headings.map(() => []);
    for (const { cells } of header.body)
      for (const [index, cell] of cells.entries()) if (cell !== '') this.#rows[index]?.push(cells);
    if (this.#rows.filter((rows) => rows.length > 0).length > MAX_COLUMNS)
      throw tooMany('columns', MAX_COLUMNS);
    this.#kinds = header.headings.map((_, index) => this.#kindOf(index));
  }

  rowsWith(index: number): string[][] {
    return this.#rows[index] ?? [];
  }

  sample(index: number): string[] {
    const cells: string[] = [];
    for (const row of this.rowsWith(index))
      if (!isBlank(row[index]) && cells.push(row[index]) === SAMPLE_CELLS) break;
    return cells;
  }

  /** The share of a column's cells that pass a test. 0 for an empty column. */
  share(index: number, test: (cell: string) => boolean): number {
    const cells = this.sample(index);
    return cells.length === 0 ? 0 : cells.filter(test).length / cells.length;
  }

  /** The different cells of a column that has only a few. None for any other. */
  words(index: number): string[] {
    const known = this.#words.get(index);
    if (known) return known;
    const found = new Map<string, string>();
    for (const row of this.rowsWith(index))
      if (!isBlank(row[index]) && found.set(wordKey(row[index]), row[index]).size > MAX_WORDS) break;
    const words = found.size > MAX_WORDS ? [] : [...found.values()];
    this.#words.set(index, words);
    return words;
  }

  /** Whether a column holds only one or two words, as one of hemispheres or units does in any language. */
  holdsLabels(index: number, maxLength: number): boolean {
    const words = this.words(index);
    const isLabel = (word: string): boolean =>
      !/\d/.test(word) && wordOf(word) !== '' && [...wordOf(word)].length <= maxLength;
    return words.length > 0 && words.length <= 2 && words.every(isLabel);
  }

  /** The text above the header, and that of rows with a single cell, such as footnotes. */
  remarks(): string[] {
    const { titles, body } = this.header;
    const notes = body.filter(({ cells }) => cells[0] && cells.every((cell, at) => at === 0 || cell === ''));
    return [...titles, ...notes.slice(0, SAMPLE_CELLS)].map(({ cells }) => cells.join(' ').trim());
  }

  holdsNumbers(index: number): boolean {
    return this.#kinds[index] === 'numbers';
  }

  /** Whether a column's cells name sides of either axis. */
  holdsSides(index: number): boolean {
    return this.#kinds[index] === 'sides';
  }

  #kindOf(index: number): ColumnKind {
    if (this.share(index, (cell) => /^[-+−]?\d[\d.,]*°?$/.test(cell)) >= 0.5) return 'numbers';
    return this.share(index, (cell) => possibleSides(cell).length > 0) >= 0.5 ? 'sides' : 'other';
  }

  /** The columns that nothing is taken from, and that no question is about yet. */
  spare(): RegisterColumn[] {
    const used = new Set(columnsOf(this.mapping).map(({ index }) => index));
    return this.header.headings
      .map((heading, index) => ({ index, heading }))
      .filter(({ index }) => !used.has(index) && !this.#asked.has(index));
  }

  isSpare(index: number): boolean {
    return !this.#asked.has(index) && columnsOf(this.mapping).every((column) => column.index !== index);
  }

  isOpen(field: FieldName): boolean {
    return !this.mapping.fields[field] && !this.mapping.chosen.has(field);
  }

  /** As `columns` takes it: by its heading, or by its number where that would not single it out. */
  nameOf({ index, heading }: RegisterColumn): string {
    const isOwn = /^[^\p{Cc}]{1,60}$/u.test(heading) && this.header.headings.indexOf(heading) === index;
    return isOwn ? heading : `#${index + 1}`;
  }

  /** Asks whether any of some columns `does` something. If so it is that `field`. */
  askWhich(field: FieldName, columns: RegisterColumn[], does: string): void {
    const names = [...new Set(columns.map((column) => this.nameOf(column)))].slice(0, MAX_NAMED);
    const isOne = names.length === 1;
    this.ask(`Does ${isOne ? 'the column' : 'one of the columns'} ${names.map(quote).join(', ')} ${does}?`, [
      ...names.map((name) => ({
        when: isOne ? 'if so' : `if ${quote(name)} does`,
        columns: { [field]: name },
      })),
      { when: 'if no column does', columns: { [field]: '' } },
    ]);
  }

  /** Asks which of some `meanings` a word in the column of a field has, unless the user has said. */
  askMeaning(field: FieldName, word: string, meanings: string[]): void {
    const column = this.mapping.fields[field];
    if (!column || column.meanings?.has(wordKey(word))) return;
    const name = this.nameOf(column);
    this.ask(
      `What does ${quote(word)} stand for in the column ${quote(name)}?`,
      meanings.map((meaning) => ({
        when: `for ${meaning}`,
        columns: { [`${field}:${wordOf(word)}:${meaning}`]: name },
      })),
    );
  }

  /** Keeps a column out of later questions. */
  setAside({ index }: RegisterColumn): void {
    this.#asked.add(index);
  }

  ask(text: string, answers: Question['answers']): void {
    if (this.questions.every((question) => !sameAnswers(question, answers)))
      this.questions.push({ text, answers });
  }
}
