// Rings whose edges are great circles, read as a DSS reads them. This shares no code with the product.

const RAD = Math.PI / 180;
const EARTH_RADIUS_M = 6_371_010;

const toVector = ([lon, lat]) => [
  Math.cos(lat * RAD) * Math.cos(lon * RAD),
  Math.cos(lat * RAD) * Math.sin(lon * RAD),
  Math.sin(lat * RAD),
];
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** A map on which great circles are straight, in metres near `centre`. */
function gnomonic(centre) {
  const up = toVector(centre);
  const east = toVector([centre[0] + 90, 0]);
  const north = toVector([centre[0], centre[1] + 90]);
  return (place) => {
    const vector = toVector(place);
    return [east, north].map((axis) => (EARTH_RADIUS_M * dot(vector, axis)) / dot(vector, up));
  };
}

/** The even-odd rule, with edges straight in the coordinates given. Rings may be open or closed. */
export function flatHolds(rings, [x, y]) {
  let inside = false;
  for (const ring of rings) {
    for (let index = 0; index < ring.length; index++) {
      const [[ax, ay], [bx, by]] = [ring[index], ring[(index + 1) % ring.length]];
      if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) inside = !inside;
    }
  }
  return inside;
}

/** A test of places against rings with great circles for edges. */
export function sphereHolds(rings) {
  const project = gnomonic(rings[0][0]);
  const flat = rings.map((ring) => ring.map(project));
  return (place) => flatHolds(flat, project(place));
}

export const flatArea = (ring) =>
  ring.reduce((sum, [x, y], index) => {
    const [nextX, nextY] = ring[(index + 1) % ring.length];
    return sum + ((x - ring[0][0]) * (nextY - ring[0][1]) - (nextX - ring[0][0]) * (y - ring[0][1])) / 2;
  }, 0);

export const sphereAreaM2 = (ring) => Math.abs(flatArea(ring.map(gnomonic(ring[0]))));

/** Whether edges of an open ring that are not neighbours come within a tenth of a millimetre of each other. */
export function touchesItself(ring) {
  const flat = ring.map(gnomonic(ring[0]));
  const side = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  const near = (a, b, c) => {
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const share = Math.max(0, Math.min(1, ((c[0] - a[0]) * dx + (c[1] - a[1]) * dy) / (dx * dx + dy * dy)));
    return !((a[0] + share * dx - c[0]) ** 2 + (a[1] + share * dy - c[1]) ** 2 > 1e-8);
  };
  const straddles = (a, b, c, d) => side(a, b, c) * side(a, b, d) < 0 && Math.abs(side(a, b, c)) > 1e-3;
  return flat.some((a, first) => {
    const b = flat[(first + 1) % flat.length];
    for (let second = first + 2; second < flat.length - (first === 0 ? 1 : 0); second++) {
      const [c, d] = [flat[second], flat[(second + 1) % flat.length]];
      if ((straddles(a, b, c, d) && straddles(c, d, a, b)) || near(a, b, c) || near(a, b, d) || near(c, d, a))
        return true;
    }
    return false;
  });
}
