import { rounded } from './database.mjs';

/** PROJ's name for each of EPSG's parameters. */
// biome-ignore format: one list
const PARAMETERS = {
  8801: 'lat_0', 8811: 'lat_0', 8821: 'lat_0', 8802: 'lon_0', 8822: 'lon_0', 8833: 'lon_0', 8812: 'lonc',
  8813: 'alpha', 1036: 'alpha', 8814: 'gamma', 8805: 'k', 8815: 'k', 8819: 'k', 1038: 'k', 1039: 'h_0',
  8806: 'x_0', 8816: 'x_0', 8826: 'x_0', 8807: 'y_0', 8817: 'y_0', 8827: 'y_0',
  8823: 'lat_1', 8824: 'lat_2', 8832: 'lat_ts',
};

const trueScale = ({ lat_1, ...rest }) => ({ ...rest, lat_ts: lat_1 });

/** The methods that proj4 computes as PROJ does, by EPSG's code, with any change to their parameters. */
const METHODS = {
  1024: ['merc a=6378137 b=6378137'],
  1028: ['eqc', trueScale],
  1029: ['eqc', trueScale],
  1041: ['krovak'],
  1051: ['lcc'],
  1052: ['col_urban'],
  1078: ['eqearth'],
  9801: ['lcc', (own) => ({ ...own, lat_1: own.lat_0 })],
  9802: ['lcc'],
  9804: ['merc'],
  9805: ['merc', trueScale],
  9806: ['cass'],
  9807: ['tmerc'],
  9808: ['tmerc axis=wsu'],
  9809: ['sterea'],
  9810: ['stere'],
  9811: ['nzmg'],
  9812: ['omerc no_uoff'],
  9813: ['labrd', ({ lonc, alpha, ...rest }) => ({ ...rest, lon_0: lonc, azi: alpha })],
  9815: ['omerc'],
  9818: ['poly'],
  9819: ['krovak axis=swu'],
  9820: ['laea'],
  9822: ['aea'],
  9823: ['eqc'],
  9829: ['stere', (own) => ({ ...own, lat_0: 90 * Math.sign(own.lat_ts) })],
  9832: ['aeqd'],
  9833: ['cass hyperbolic'],
  9835: ['cea', trueScale],
  9842: ['eqc'],
};

/** A row of the view `conversion` as a PROJ string without its plus signs, or `undefined`. */
export function projectionOf(conversion, axes, inUnits) {
  const [method, adapt = (own) => own] = METHODS[conversion.method_code] ?? [];
  if (!method || (/west|south/.test(axes) && !/axis=/.test(method))) return undefined;
  const own = {};
  for (let number = 1; conversion[`param${number}_code`]; number++) {
    const [code, value, unit] = ['code', 'value', 'uom_code'].map(
      (key) => conversion[`param${number}_${key}`],
    );
    if (code in PARAMETERS) own[PARAMETERS[code]] = inUnits(value, unit);
  }
  if (Object.values(own).some(Number.isNaN)) return undefined;
  // A centre line that runs due east, as in Switzerland and Hungary, has formulas of its own.
  const isSwiss = method === 'omerc' && own.alpha === 90 && own.gamma === 90;
  const { lonc, alpha, gamma, ...rest } = own;
  const parameters = Object.entries(isSwiss ? { ...rest, lon_0: lonc } : adapt(own))
    .filter(([name, value]) => value !== 0 || !/^(x|y|lat|lon)_0$/.test(name))
    .map(([name, value]) => `${name}=${rounded(value, /^[xy]_0$/.test(name) ? 3 : 10)}`);
  return [isSwiss ? 'somerc' : method, ...parameters].join(' ');
}
