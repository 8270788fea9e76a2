import type { Cartesian3, Geometry, GeometryInstance, Primitive } from 'cesium';
import type { Cesium } from './host.js';

export interface Line {
  positions: Cartesian3[];
  colour: string;
  alpha?: number;
  widthPx: number;
  inFront?: boolean;
}

export interface Solid {
  geometry: Geometry;
  colour: string;
  alpha: number;
  /** What `scene.pick` gives back. */
  id?: unknown;
  /** Drawn after the fence and the zone, so that they do not tint it. */
  inFront?: boolean;
}

/** Translucent things are drawn from the farthest bounding sphere to the nearest, and this one holds the camera. */
const IN_FRONT_RADIUS_M = 1e6;

/**
 * Cesium's own lighting follows the sun and shades towards black, which turns orange into brown. This light stays
 * above the viewer's left shoulder and deepens the hue instead. What faces the camera keeps its colour exactly.
 */
const SOFT_LIGHT = `
in vec3 v_positionEC;
in vec3 v_normalEC;
in vec4 v_color;
void main() {
  const vec3 light = vec3(-0.36, 0.8, 0.48);
  float lit = dot(normalize(v_normalEC), light) - light.z;
  vec3 shaded = lit > 0.0 ? mix(v_color.rgb, vec3(1.0), 0.6 * lit) : pow(v_color.rgb, vec3(1.0 - 0.55 * lit)) * (1.0 + 0.11 * lit);
  out_FragColor = czm_gammaCorrect(vec4(shaded, v_color.a));
}`;

function instanceOf(cesium: Cesium, { geometry, colour, alpha, id, inFront }: Solid): GeometryInstance {
  if (inFront && geometry.boundingSphere) geometry.boundingSphere.radius = IN_FRONT_RADIUS_M;
  const color = cesium.Color.fromCssColorString(colour).withAlpha(alpha);
  return new cesium.GeometryInstance({
    geometry,
    id,
    attributes: { color: cesium.ColorGeometryInstanceAttribute.fromColor(color) },
  });
}

/** Cesium lets a primitive that cannot be picked still hide what lies behind it from a pick. */
function letPicksThrough(primitive: Primitive): Primitive {
  const update: (frame: unknown) => void = primitive.update.bind(primitive);
  return Object.assign(primitive, {
    update: (frame: { passes: { pick: boolean } }) => frame.passes.pick || update(frame),
  });
}

// Both kinds are made on the spot: a fence is small, and waiting for Cesium's workers makes an edit flicker.

export function drawLines(cesium: Cesium, lines: Line[]): Primitive | undefined {
  const geometryInstances = lines.flatMap(({ positions, colour, alpha = 1, widthPx, inFront }) => {
    if (positions.length < 2) return [];
    const geometry = cesium.PolylineGeometry.createGeometry(
      new cesium.PolylineGeometry({
        positions,
        width: widthPx,
        arcType: cesium.ArcType.NONE,
        vertexFormat: cesium.PolylineColorAppearance.VERTEX_FORMAT,
      }),
    );
    return geometry ? [instanceOf(cesium, { geometry, colour, alpha, inFront })] : [];
  });
  if (geometryInstances.length === 0) return undefined;
  const appearance = new cesium.PolylineColorAppearance();
  return letPicksThrough(
    new cesium.Primitive({ geometryInstances, appearance, asynchronous: false, allowPicking: false }),
  );
}

export function drawSolids(cesium: Cesium, solids: Solid[]): Primitive | undefined {
  if (solids.length === 0) return undefined;
  const allowPicking = solids[0].id !== undefined;
  const primitive = new cesium.Primitive({
    geometryInstances: solids.map((solid) => instanceOf(cesium, solid)),
    appearance: new cesium.PerInstanceColorAppearance({ closed: true, fragmentShaderSource: SOFT_LIGHT }),
    asynchronous: false,
    allowPicking,
  });
  return allowPicking ? primitive : letPicksThrough(primitive);
}

/** Makes a sheet face the other way. */
export function turnOver(sheet: Geometry): Geometry {
  const normals = sheet.attributes.normal?.values ?? [];
  for (let at = 0; at < normals.length; at++) normals[at] *= -1;
  sheet.indices?.reverse();
  return sheet;
}

/** Lights a surface as if it were part of a ball. */
export function lightAsRound({ attributes }: Geometry, { x, y, z }: Cartesian3): void {
  const [positions, normals] = [attributes.position?.values ?? [], attributes.normal?.values ?? []];
  for (let at = 0; at < normals.length; at += 3) {
    const outward = [positions[at] - x, positions[at + 1] - y, positions[at + 2] - z];
    const lengthM = Math.hypot(...outward);
    if (lengthM > 0) for (const axis of [0, 1, 2]) normals[at + axis] = outward[axis] / lengthM;
  }
}

/** Triangles from their corners, three by three, each lit as a flat facet. */
export function facets(cesium: Cesium, corners: Cartesian3[]): Geometry {
  const { Cartesian3: Vector, ComponentDatatype, GeometryAttribute } = cesium;
  const positions = new Float64Array(corners.length * 3);
  const normals = new Float32Array(corners.length * 3);
  const [u, v] = [new Vector(), new Vector()];
  for (let first = 0; first < corners.length; first += 3) {
    Vector.subtract(corners[first + 1], corners[first], u);
    Vector.cross(u, Vector.subtract(corners[first + 2], corners[first], v), u);
    const normal = Vector.magnitude(u) > 0 ? Vector.normalize(u, u) : Vector.UNIT_Z;
    for (let corner = first; corner < first + 3; corner++) {
      Vector.pack(corners[corner], positions as never, corner * 3);
      Vector.pack(normal, normals as never, corner * 3);
    }
  }
  const attributes = new cesium.GeometryAttributes();
  attributes.position = new GeometryAttribute({
    componentDatatype: ComponentDatatype.DOUBLE,
    componentsPerAttribute: 3,
    values: positions,
  });
  attributes.normal = new GeometryAttribute({
    componentDatatype: ComponentDatatype.FLOAT,
    componentsPerAttribute: 3,
    values: normals,
  });
  const boundingSphere = cesium.BoundingSphere.fromVertices(positions as never);
  return new cesium.Geometry({
    attributes,
    primitiveType: cesium.PrimitiveType.TRIANGLES,
    boundingSphere,
  });
}
