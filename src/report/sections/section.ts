/** Rows of a label and its value. */
export type Facts = [label: string, value: string][];

export interface Table {
  head: string[];
  rows: string[][];
}

/** A string is a paragraph. */
export type Block = string | { list: string[] } | { facts: Facts } | Table;

export type SectionId =
  | 'summary'
  | 'warnings'
  | 'fence'
  | 'budget'
  | 'passes'
  | 'ground'
  | 'baselines'
  | 'monte-carlo'
  | 'guard-band'
  | 'inputs'
  | 'assumptions';

/** A part of the report in words and numbers, the same on the terminal and on the page. */
export interface Chapter {
  id: SectionId;
  title: string;
  blocks: Block[];
}

/** Drops what a condition left out. */
export const present = <T>(items: (T | false | null | undefined)[]): T[] =>
  items.filter((item): item is T => Boolean(item));
