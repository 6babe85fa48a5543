import type { Series } from "./jobs.ts";

interface Entry<Upload> {
  readonly upload: Upload;
  readonly sines: WeakRef<Float64Array>;
  readonly maxDegree: number;
  users: number;
  isReleased: boolean;
}

/** An engine's copies of series. A copy is freed on request or when its model is collected, but never while in use. */
export class SeriesCache<Upload> {
  readonly #entries = new WeakMap<Float64Array, Entry<Upload>>();
  readonly #collected = new FinalizationRegistry<Entry<Upload>>((entry) => this.#retire(entry));
  readonly #upload: (series: Series) => Upload;
  readonly #free: (upload: Upload) => void;

  constructor(upload: (series: Series) => Upload, free: (upload: Upload) => void) {
    this.#upload = upload;
    this.#free = free;
  }

  async use(series: Series, work: (upload: Upload) => Promise<void>): Promise<void> {
    let entry = this.#entries.get(series.c);
    if (entry?.sines.deref() !== series.s || entry.maxDegree !== series.maxDegree) {
      this.release(series.c);
      const { maxDegree } = series;
      entry = { upload: this.#upload(series), sines: new WeakRef(series.s), maxDegree, users: 0, isReleased: false };
      this.#entries.set(series.c, entry);
      this.#collected.register(series.c, entry, entry);
    }
    entry.users++;
    try {
      await work(entry.upload);
    } finally {
      if (--entry.users === 0 && entry.isReleased) this.#free(entry.upload);
    }
  }

  release(cosines: Float64Array): void {
    const entry = this.#entries.get(cosines);
    if (!entry) return;
    this.#entries.delete(cosines);
    this.#collected.unregister(entry);
    this.#retire(entry);
  }

  #retire(entry: Entry<Upload>): void {
    entry.isReleased = true;
    if (entry.users === 0) this.#free(entry.upload);
  }
}
