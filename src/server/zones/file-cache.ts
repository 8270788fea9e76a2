import type { Written } from '../../formats/format.js';

/** What a key and its entry cost besides the file, so that many small files cannot outgrow the budget either. */
const OVERHEAD_CHARACTERS = 2048;

const sizeOf = ({ content }: Written): number => content.length + OVERHEAD_CHARACTERS;

/** The files that were asked for most recently. A revision never changes, so none of them goes stale. */
export class FileCache {
  /** The least recently used comes first. */
  private readonly files = new Map<string, Written>();
  private characters = 0;

  constructor(private readonly maxCharacters: number) {}

  async get(key: string, make: () => Promise<Written>): Promise<Written> {
    const file = this.files.get(key) ?? (await make());
    if (sizeOf(file) > this.maxCharacters) return file;
    this.drop(key);
    this.files.set(key, file);
    this.characters += sizeOf(file);
    for (const oldest of this.files.keys()) {
      if (this.characters <= this.maxCharacters) break;
      this.drop(oldest);
    }
    return file;
  }

  private drop(key: string): void {
    const file = this.files.get(key);
    if (file) this.characters -= sizeOf(file);
    this.files.delete(key);
  }
}
