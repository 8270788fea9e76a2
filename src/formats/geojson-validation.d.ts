/** The part of this untyped package that is used. With `trace`, it returns a list of faults. */
declare module 'geojson-validation' {
  const validation: { isFeatureCollection(value: unknown, trace: true): string[] };
  export default validation;
}
