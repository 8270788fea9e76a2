import type { Scene, TerrainProvider } from 'cesium';
import { clamp, RAD_PER_DEG } from '../../src/base/units.js';
import type { FenceStation, Geofence } from '../../src/fence/geofence.js';
import { unwrapLonDeg } from '../../src/geo/ellipsoid.js';
import { restoreTerrain, type StoredTerrain } from '../../src/geo/stored-terrain.js';
import { cellAt, middleGroundM, type Terrain } from '../../src/geo/terrain.js';
import { hiddenBelowAglM } from '../../src/geo/viewshed.js';
import type { ReliefParts } from './host.js';
import { drape } from './painted.js';

const TILE_POSTS = 33;
const METRES_PER_DEG = 111_200;
/** Beyond its terrain the relief sinks back to the globe, over this share of its width. */
const SKIRT_SHARE = 0.2;
const SLOPE_CELLS = 3;
const SHADE_RGB = [60, 66, 58];
const HIDDEN_RGB = [84, 62, 150];

/** What a relief shows. */
export interface ReliefLook {
  /** Whether the globe takes its shape. */
  raised: boolean;
  /** Tints the ground over which a drone at this height is out of the antenna's sight. */
  hiddenAtAglM: number | undefined;
}

/**
 * The terrain that one geofence carries, on a globe. Like a fence on a globe without terrain, it is moved up or
 * down until the station's ground lies on the ellipsoid, so that other stations need not move.
 */
export class Relief {
  readonly provider: TerrainProvider;
  readonly #station: FenceStation;
  readonly #terrain: Terrain;
  #hiddenBelowAglM: Float32Array | undefined;
  #look: ReliefLook | undefined;
  #removePicture: (() => void) | undefined;
  #hostsOwn: { terrainProvider: TerrainProvider; depthTestAgainstTerrain: boolean } | undefined;

  constructor(
    private readonly cesium: ReliefParts,
    private readonly scene: Scene,
    station: FenceStation,
    private readonly stored: StoredTerrain,
  ) {
    this.#station = station;
    this.#terrain = restoreTerrain(stored);
    this.provider = new cesium.CustomHeightmapTerrainProvider({
      width: TILE_POSTS,
      height: TILE_POSTS,
      callback: (x, y, level) => {
        const tileDeg = 180 / 2 ** level;
        const share = (post: number): number => post / (TILE_POSTS - 1);
        return Float32Array.from({ length: TILE_POSTS ** 2 }, (_, post) =>
          this.surfaceM(
            (x + share(post % TILE_POSTS)) * tileDeg - 180,
            90 - (y + share(Math.floor(post / TILE_POSTS))) * tileDeg,
          ),
        );
      },
    });
  }

  /** An edit gives another geofence, which usually has the same ground. */
  isOf({ station, airspace }: Geofence): boolean {
    const keys = ['lonDeg', 'latDeg', 'groundEllipsoidM', 'antennaHeightM'] as const;
    return (
      airspace.terrain?.heights === this.stored.heights &&
      keys.every((key) => station[key] === this.#station[key])
    );
  }

  /** The height of the drawn ground above the globe's ellipsoid. */
  surfaceM(lonDeg: number, latDeg: number): number {
    const { westDeg, southDeg, eastDeg, northDeg, columns, rows } = this.#terrain;
    const eastShare = (unwrapLonDeg(lonDeg, this.#station.lonDeg) - westDeg) / (eastDeg - westDeg);
    const northShare = (latDeg - southDeg) / (northDeg - southDeg);
    const outside = Math.max(0, -eastShare, eastShare - 1, -northShare, northShare - 1) / SKIRT_SHARE;
    if (outside >= 1) return 0;
    const [x, y] = [eastShare * columns - 0.5, northShare * rows - 0.5];
    const [column, row] = [Math.floor(x), Math.floor(y)];
    const along = (inRow: number): number =>
      (column + 1 - x) * this.#middleM(column, inRow) + (x - column) * this.#middleM(column + 1, inRow);
    const heightM = (row + 1 - y) * along(row) + (y - row) * along(row + 1);
    return (1 - outside) * (heightM - this.#station.groundEllipsoidM);
  }

  /** What to add to a station's ellipsoidal heights, for it to stand on the drawn ground. */
  offsetM({ lonDeg, latDeg, groundKnown, groundEllipsoidM }: FenceStation): number {
    if (groundKnown && cellAt(this.#terrain, lonDeg, latDeg) >= 0) return -this.#station.groundEllipsoidM;
    return this.surfaceM(lonDeg, latDeg) - groundEllipsoidM;
  }

  /** `flat` says that fences are drawn on the level, where no hill may cover them. */
  update(look: ReliefLook, flat: boolean): void {
    const { globe } = this.scene;
    if (look.raised !== this.#look?.raised || look.hiddenAtAglM !== this.#look.hiddenAtAglM) {
      this.#look = look;
      if (!look.raised) this.#lower();
      else if (!this.#hostsOwn) {
        const { terrainProvider, depthTestAgainstTerrain } = globe;
        this.#hostsOwn = { terrainProvider, depthTestAgainstTerrain };
        globe.terrainProvider = this.provider;
      }
      this.#removePicture?.();
      this.#removePicture = this.#drapePicture(look);
    }
    if (this.#hostsOwn) globe.depthTestAgainstTerrain = !flat;
  }

  destroy(): void {
    this.#removePicture?.();
    if (!this.scene.isDestroyed()) this.#lower();
  }

  #lower(): void {
    const { globe } = this.scene;
    if (this.#hostsOwn) globe.depthTestAgainstTerrain = this.#hostsOwn.depthTestAgainstTerrain;
    // The host may have set other terrain meanwhile.
    if (this.#hostsOwn && globe.terrainProvider === this.provider)
      globe.terrainProvider = this.#hostsOwn.terrainProvider;
    this.#hostsOwn = undefined;
  }

  #middleM(column: number, row: number): number {
    const { columns, rows } = this.#terrain;
    return middleGroundM(this.#terrain, clamp(row, 0, rows - 1) * columns + clamp(column, 0, columns - 1));
  }

  /** Hill shading by a light in the north-west, as on paper maps, and the tint of hidden ground. */
  #paintCells({ raised, hiddenAtAglM }: ReliefLook): HTMLCanvasElement {
    const { columns, rows, westDeg, southDeg, eastDeg, northDeg } = this.#terrain;
    const { lonDeg, latDeg, groundEllipsoidM, antennaHeightM } = this.#station;
    const cellEastM = ((eastDeg - westDeg) / columns) * METRES_PER_DEG * Math.cos(latDeg * RAD_PER_DEG);
    const cellNorthM = ((northDeg - southDeg) / rows) * METRES_PER_DEG;
    const antenna = { lonDeg, latDeg, heightEllipsoidM: groundEllipsoidM + antennaHeightM };
    this.#hiddenBelowAglM ??= hiddenBelowAglM(this.#terrain, antenna);
    const pixels = new ImageData(columns, rows);
    this.#hiddenBelowAglM.forEach((hiddenM, cell) => {
      const [x, y] = [cell % columns, Math.floor(cell / columns)];
      // Cells are not aligned with the terrain's own posts, which would show as stripes in slopes taken over fewer.
      const eastSlope =
        (this.#middleM(x + SLOPE_CELLS, y) - this.#middleM(x - SLOPE_CELLS, y)) /
        (2 * SLOPE_CELLS * cellEastM);
      const northSlope =
        (this.#middleM(x, y + SLOPE_CELLS) - this.#middleM(x, y - SLOPE_CELLS)) /
        (2 * SLOPE_CELLS * cellNorthM);
      const shade = raised ? 0.2 + 0.2 * Math.tanh(3 * (northSlope - eastSlope)) : 0;
      const hidden = hiddenM > (hiddenAtAglM ?? Infinity);
      const at = 4 * ((rows - 1 - y) * columns + x);
      pixels.data.set(hidden ? HIDDEN_RGB : SHADE_RGB, at);
      pixels.data[at + 3] = 255 * (hidden ? 0.2 + 0.8 * shade : shade);
    });
    const canvas = Object.assign(document.createElement('canvas'), { width: columns, height: rows });
    canvas.getContext('2d', { willReadFrequently: true })?.putImageData(pixels, 0, 0);
    return canvas;
  }

  #drapePicture(look: ReliefLook): () => void {
    const picture = this.#paintCells(look);
    const { westDeg, southDeg, eastDeg, northDeg } = this.#terrain;
    return drape(this.cesium, this.scene, (context, toPixel) => {
      // Terrain astride 180° lies past it on one side.
      for (const turnDeg of [-360, 0, 360]) {
        const [left, top] = toPixel([westDeg + turnDeg, northDeg]);
        const [right, bottom] = toPixel([eastDeg + turnDeg, southDeg]);
        if (right > 0 && left < context.canvas.width)
          context.drawImage(picture, left, top, right - left, bottom - top);
      }
    });
  }
}
