import type { Drawing } from '../../src/formats/drawing/types.js';
import type { FenceView, ViewState } from './fence-view.js';

export interface Loaders {
  view(): Promise<FenceView>;
  drawing(): Promise<Drawing | undefined>;
  fail(error: Error): void;
}

/** Holds the newest view of one station. The old one stays up until its successor is ready. */
export class Slot {
  view: FenceView | undefined;
  #work: Promise<unknown> = Promise.resolve();
  #version = 0;
  #viewVersion = 0;
  #wantsDrawing = false;
  #drawingAskedFor: FenceView | undefined;

  constructor(private readonly loaders: Loaders) {
    this.reload();
  }

  reload(): void {
    const version = ++this.#version;
    this.#track(
      this.loaders.view().then((view) => {
        if (version !== this.#version) return view.destroy();
        this.view?.destroy();
        this.view = view;
        this.#viewVersion = version;
        this.#askForDrawing();
      }),
    );
  }

  update(state: ViewState): void {
    this.#wantsDrawing = state.show.zone || state.show.dome;
    this.#askForDrawing();
    this.view?.update(state);
  }

  async settled(): Promise<void> {
    for (let work: unknown; work !== this.#work; ) {
      work = this.#work;
      await work;
    }
  }

  destroy(): void {
    this.#version++;
    this.view?.destroy();
    this.view = undefined;
  }

  /** A server must solve the zone again to draw it, so it is asked only when the answer will be shown. */
  #askForDrawing(): void {
    const { view } = this;
    if (!view || !this.#wantsDrawing || this.#drawingAskedFor === view || this.#viewVersion !== this.#version)
      return;
    this.#drawingAskedFor = view;
    this.#track(
      this.loaders.drawing().then((drawing) => {
        view.drawing = drawing;
      }),
    );
  }

  #track(work: Promise<void>): void {
    const version = this.#version;
    this.#work = work.catch((error) => version === this.#version && this.loaders.fail(error));
  }
}
