import { isRecord } from '../../input/text/json.js';

/**
 * One station's file, taken apart so that it can be joined to others: `lists` hold what is its own, and `frame`
 * is the text before, between and after them.
 */
export interface Piece {
  frame: string[];
  lists: string[];
  /** Takes the place of the frame's last part if that differs between stations. */
  neutralEnd?: string;
  /** What stands between two stations in a list. */
  separator: string;
  /** Names that no other station in the file may have. */
  identifiers: string[];
}

type Splitter = (content: string) => Piece;

/** The formats in which stations do not depend on each other, so that they can be written as they finish. */
// biome-ignore format: one line a format
export const SPLITTERS: Record<string, Splitter | undefined> = {
  geojson: splitJson(['features', 'beamfence.zones']),
  czml: splitJson([''], 1),
  ed318: splitEd318,
  ed269: splitJson(['features']),
  traccar: splitJson(['']),
  kml: (content) => splitText(content, content.indexOf('<Folder>'), content.lastIndexOf('</Document>')),
  tile38: (content) => splitText(content, 0, content.length),
};

/** `paths` lead to the arrays, and the first `shared` items of each belong to the file and not to the station. */
function splitJson(paths: string[], shared = 0): Splitter {
  return (content) => {
    const root = JSON.parse(content);
    const arrays = paths.map((path): unknown[] =>
      path
        .split('.')
        .filter(Boolean)
        .reduce((parent, key) => parent[key], root),
    );
    const mark = (index: number): string => `\0${index}`;
    const items = arrays.map((array, index) => array.splice(shared, Infinity, mark(index)));
    // Split on a group, the text alternates with the number of the list that comes next.
    const parts = `${JSON.stringify(root)}\n`.split(/"\\u0000(\d)"/);
    const order = parts.filter((_, index) => index % 2 === 1).map(Number);
    return {
      frame: parts.filter((_, index) => index % 2 === 0),
      lists: order.map((index) => items[index].map((item) => JSON.stringify(item)).join(',\n')),
      separator: ',\n',
      identifiers: items[0].flatMap(identifierOf),
    };
  };
}

/** A reader drops the whole file outside its period, so that goes last, once all stations are known to share it. */
function splitEd318(content: string): Piece {
  const { metadata, ...collection } = JSON.parse(content);
  const timeless = { ...metadata, validFrom: undefined, validTo: undefined };
  const piece = splitJson(['features'])(JSON.stringify({ ...collection, metadata }));
  return {
    ...piece,
    neutralEnd: piece.frame[1].replace(JSON.stringify(metadata), () => JSON.stringify(timeless)),
  };
}

function identifierOf(item: unknown): string[] {
  const holder = isRecord(item) && isRecord(item.properties) ? item.properties : item;
  return isRecord(holder) && typeof holder.identifier === 'string' ? [holder.identifier] : [];
}

function splitText(content: string, start: number, end: number): Piece {
  return {
    frame: [content.slice(0, start), content.slice(end)],
    lists: [content.slice(start, end)],
    separator: '',
    identifiers: [],
  };
}
