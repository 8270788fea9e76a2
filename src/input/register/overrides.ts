import { clamp } from '../../base/units.js';
import { headingKey } from '../text/header.js';
import { isRecord } from '../text/json.js';
import { parseNumber, readNumber } from '../text/number.js';
import { quote } from '../text/typing.js';
import type { Cells } from './cells.js';
import { readAngle } from './position.js';
import { readQualifiers } from './qualifiers.js';
import { type Overrides, type Template, valueAt } from './template.js';

/** No dish receives this low, while 3.95 and 12.2 are common in columns of GHz that do not say so. */
const LOWEST_UNMARKED_MHZ = 100;

/** What a row changes in the template, apart from its position, id and name. */
export function readOverrides(row: Cells, template: Template, warnings: string[]): Overrides {
  return {
    ...readSite(row, warnings),
    ...readDish(row, template),
    ...readPointing(row, template),
    ...readReceiver(row, template),
    ...readKeys(row, template),
  };
}

const given = (overrides: Overrides): Overrides =>
  Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined));

function readSite(row: Cells, warnings: string[]): Overrides {
  const overrides = given({ 'station.antennaHeightM': row.number('antennaHeight') });
  const groundM = row.number('ground');
  if (groundM !== undefined) {
    const stated = row.text('groundReference');
    const { reference } =
      (stated === undefined ? row.qualified('ground') : readQualifiers(headingKey(stated), 'altitude')) ?? {};
    if (stated !== undefined && !reference)
      throw row.refuse('groundReference', `expected AMSL or WGS84, and found ${quote(stated)}`);
    Object.assign(overrides, { 'station.groundM': groundM, 'station.groundReference': reference ?? 'AMSL' });
  }
  const country = row.text('country');
  if (country !== undefined) {
    // The template's country would be a guess for a row that names one of its own.
    const isCode = /^[a-z]{3}$/i.test(country);
    overrides['station.country'] = isCode ? country.toUpperCase() : undefined;
    if (!isCode) warnings.push('The country is not a three-letter ISO code, and was left out.');
  }
  return overrides;
}

/** A dish's size and gain go together: either one from the row displaces both of the template's. */
function readDish(row: Cells, template: Template): Overrides {
  const [diameterM, peakGainDbi] = [row.number('diameter'), row.number('gain')];
  if (diameterM === undefined && peakGainDbi === undefined) return {};
  const both = diameterM !== undefined && peakGainDbi !== undefined;
  const type = valueAt(template, 'antenna.pattern.type');
  if (type === 'ula' || (type === 'file' && peakGainDbi === undefined)) {
    const field = diameterM === undefined ? 'gain' : 'diameter';
    throw row.refuse(
      field,
      `cannot change the template's pattern of type ${type}; use a dish pattern, or leave the column out with --column ${field}=`,
    );
  }
  return {
    'antenna.pattern.diameterM': type === 'file' ? undefined : diameterM,
    'antenna.pattern.peakGainDbi': peakGainDbi,
    ...(both && { 'antenna.pattern.efficiency': undefined }),
  };
}

function readPointing(row: Cells, template: Template): Overrides {
  const type = valueAt(template, 'antenna.pointing.type');
  const fixed = given({ azimuthDeg: row.angleDeg('azimuth'), elevationDeg: row.angleDeg('elevation') });
  const satellite = row.text('satelliteLon');
  const minElevationDeg = row.angleDeg('minElevation');
  const parts = Object.keys(fixed).length;

  if (parts === 2) return { 'antenna.pointing': { type: 'fixed', ...fixed } };
  if (satellite !== undefined) {
    const longitudeDeg = readAngle(row, 'satellite', 'satelliteLon', satellite);
    return { 'antenna.pointing': { type: 'geostationary', longitudeDeg } };
  }
  if (parts === 1) {
    const own = valueAt(template, 'antenna.pointing');
    if (type === 'fixed' && isRecord(own)) return { 'antenna.pointing': { ...own, ...fixed } };
    const [has, lacks] =
      'azimuthDeg' in fixed ? (['azimuth', 'elevation'] as const) : (['elevation', 'azimuth'] as const);
    throw row.refuse(has, `gives an ${has}, but neither the row nor the template gives an ${lacks}`);
  }
  if (minElevationDeg === undefined) return {};
  return type === 'passes'
    ? { 'antenna.pointing.minElevationDeg': minElevationDeg }
    : { 'antenna.pointing': { type: 'tracking', minElevationDeg } };
}

/** A licensed band is not a receiver's bandwidth. It only moves the template's frequency into itself. */
function readReceiver(row: Cells, template: Template): Overrides {
  const [ownMhz, lowMhz, highMhz] = (['frequency', 'lowFrequency', 'highFrequency'] as const).map((field) => {
    const valueMhz = row.number(field);
    if (valueMhz !== undefined && valueMhz < LOWEST_UNMARKED_MHZ && !row.qualified(field).unit) {
      throw row.refuse(
        field,
        `${valueMhz} has no unit, and is too low for MHz; map the column as ${field}:GHz or ${field}:MHz`,
      );
    }
    return valueMhz;
  });
  if (lowMhz !== undefined && highMhz !== undefined && lowMhz > highMhz)
    throw row.refuse('lowFrequency', 'lies above the upper edge');
  const usualMhz = valueAt(template, 'receiver.frequencyMhz');
  const inBandMhz =
    typeof usualMhz === 'number'
      ? clamp(usualMhz, lowMhz ?? -Infinity, highMhz ?? Infinity)
      : (lowMhz ?? highMhz);
  return given({
    'receiver.frequencyMhz': ownMhz ?? inBandMhz,
    'receiver.bandwidthMhz': row.number('bandwidth'),
  });
}

/** A cell takes the type of the template's value, or is a number if it looks like one. */
function readKeys(row: Cells, template: Template): Overrides {
  const entries = Object.entries(row.mapping.keys).map(([key, column]) => {
    const text = row.at(column);
    // A key that takes `auto` takes a number too.
    if (text === 'auto') return [key, text];
    const usual = valueAt(template, key) === 'auto' ? 0 : valueAt(template, key);
    if (text === undefined || typeof usual === 'string' || key.startsWith('publication.')) return [key, text];
    if (typeof usual === 'number')
      return [key, readNumber(text, `column ${quote(column.heading)}`, row.decimalMark)];
    return [key, parseNumber(text, row.decimalMark) ?? text];
  });
  return given(Object.fromEntries(entries));
}
