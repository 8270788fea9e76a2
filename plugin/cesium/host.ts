import type * as CesiumModule from 'cesium';

/** The host's own copy of Cesium: the `Cesium` global, or `import * as Cesium from 'cesium'`. */
export type Cesium = typeof CesiumModule;

export type Host = CesiumModule.Viewer | CesiumModule.CesiumWidget;
