import { createHash } from 'node:crypto'

/** Choices that follow from a seed alone. */
export class Random {
  readonly #seed: string
  #state: number

  constructor(seed: string) {
    this.#seed = seed
    this.#state = createHash('sha256').update(seed).digest().readUInt32LE() || 1
  }

  /** Each concurrent task takes one, so that their order does not change what any of them draws. */
  fork(name: string | number): Random {
    return new Random(`${this.#seed}/${name}`)
  }

  /** A whole number from 0 to `limit - 1`, by xorshift. */
  below(limit: number): number {
    this.#state ^= this.#state << 13
    this.#state ^= this.#state >>> 17
    this.#state ^= this.#state << 5
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * limit)
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T
  }

  /** Up to `most` items. */
  some<T>(most: number, make: (at: number) => T): T[] {
    return Array.from({ length: this.below(most + 1) }, (_, at) => make(at))
  }
}
