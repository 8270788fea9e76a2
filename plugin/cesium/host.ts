import type * as CesiumModule from 'cesium';

/** The parts of Cesium that only the switches `relief` and `hiddenGround` need. */
export type ReliefParts = Pick<
  typeof CesiumModule,
  'CustomHeightmapTerrainProvider' | 'Event' | 'GeographicTilingScheme'
>;

/** The host's own copy of Cesium: the `Cesium` global, `import * as Cesium from 'cesium'`, or just these parts. */
export type Cesium = Pick<
  typeof CesiumModule,
  | 'ArcType'
  | 'BoundingSphere'
  | 'Cartesian3'
  | 'Cartographic'
  | 'Color'
  | 'ColorGeometryInstanceAttribute'
  | 'ComponentDatatype'
  | 'EllipsoidTerrainProvider'
  | 'Geometry'
  | 'GeometryAttribute'
  | 'GeometryAttributes'
  | 'GeometryInstance'
  | 'JulianDate'
  | 'Matrix3'
  | 'Matrix4'
  | 'PerInstanceColorAppearance'
  | 'PolygonGeometry'
  | 'PolygonHierarchy'
  | 'PolylineColorAppearance'
  | 'PolylineGeometry'
  | 'Primitive'
  | 'PrimitiveCollection'
  | 'PrimitiveType'
  | 'SceneMode'
  | 'ScreenSpaceEventHandler'
  | 'ScreenSpaceEventType'
  | 'sampleTerrain'
  | 'sampleTerrainMostDetailed'
  | 'Transforms'
> &
  Partial<ReliefParts>;

export type Host = CesiumModule.Viewer | CesiumModule.CesiumWidget;
