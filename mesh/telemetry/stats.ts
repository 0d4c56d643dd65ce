/** Calls of one procedure in this isolate. */
export class ProcedureStats {
  calls = 0
  errors = 0
  #totalMs = 0
  #maxMs = 0
  /** Bucket `n` counts the calls that took under `2 ** n` milliseconds and are in no earlier one. */
  readonly #buckets = new Uint32Array(33)

  add(ms: number, failed: boolean): void {
    this.calls++
    if (failed) this.errors++
    this.#totalMs += ms
    if (ms > this.#maxMs) this.#maxMs = ms
    ;(this.#buckets[32 - Math.clz32(ms)] as number)++
  }

  /** In milliseconds. A percentile is its bucket's upper edge, so it is up to twice too high. */
  latency(): { mean: number; p50: number; p99: number; max: number } {
    const percentile = (share: number): number => {
      let counted = 0
      const bucket = this.#buckets.findIndex((count) => {
        counted += count
        return counted >= this.calls * share
      })
      return Math.min(2 ** bucket - 1, this.#maxMs)
    }
    const mean = this.calls && this.#totalMs / this.calls
    return { mean, p50: percentile(0.5), p99: percentile(0.99), max: this.#maxMs }
  }
}
