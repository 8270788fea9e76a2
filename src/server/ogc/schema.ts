export const SCHEMA_TYPE = 'application/schema+json';
export const SCHEMA_RELATION = 'http://www.opengis.net/def/rel/ogc/1.0/schema';

/** One property of a feature, in JSON Schema. As Part 5 has it, any of them may be null. */
export type Column = { type: string; title: string } & Record<string, unknown>;

export const column = (type: 'string' | 'integer' | 'number' | 'boolean', title: string): Column => ({
  type,
  title,
});
export const metres = (title: string): Column => ({ ...column('number', title), 'x-ogc-unit': 'm' });
export const cubicMetres = (title: string): Column => ({ ...column('number', title), 'x-ogc-unit': 'm3' });
export const instant = (title: string, role?: string): Column => ({
  ...column('string', title),
  format: 'date-time',
  'x-ogc-role': role,
});

/** OGC API Features, Part 5. Without it, a GIS guesses each column's type from the first features. */
export function schemaOf(
  url: string,
  { title, geometry, columns }: { title: string; geometry: string; columns: Record<string, Column> },
): object {
  const ordered = Object.entries(columns).map(([name, one], at) => [
    name,
    { ...one, 'x-ogc-propertySeq': at + 1 },
  ]);
  return {
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    $id: url,
    title,
    type: 'object',
    properties: {
      ...Object.fromEntries(ordered),
      geometry: { format: `geometry-${geometry}`, 'x-ogc-role': 'primary-geometry' },
    },
  };
}
