/** Typed events. `on` returns the function that removes the listener, as Cesium's own events do. */
export class Emitter<Events> {
  readonly #listeners = new Set<{ type: keyof Events; listener: (value: never) => void }>();

  on<Type extends keyof Events>(type: Type, listener: (value: Events[Type]) => void): () => void {
    const entry = { type, listener };
    this.#listeners.add(entry);
    return () => void this.#listeners.delete(entry);
  }

  /** For an event whose value is costly to work out. */
  protected isHeard(type: keyof Events): boolean {
    return [...this.#listeners].some((entry) => entry.type === type);
  }

  /** Returns whether anyone was listening. */
  protected emit<Type extends keyof Events>(type: Type, value: Events[Type]): boolean {
    const entries = [...this.#listeners].filter((entry) => entry.type === type);
    for (const { listener } of entries) listener(value as never);
    return entries.length > 0;
  }

  destroy(): void {
    this.#listeners.clear();
  }
}
