// A Cap'n Web session keeps each message and its result until the client releases them, so a
// client that asks for much at once, or disposes of nothing, could fill the heap.
import { MeshError } from '../../contracts/error.ts'
import { Batch, sizeOf } from '../batch.ts'
import { PART_BYTES, partsIn } from '../parts.ts'

/** About what the heap needs for an entry of the session's table. */
const ENTRY_BYTES = 1024
const START = /^\["([a-z]+)"(?:,(-?\d+))?/

function tooMuch(): MeshError {
  const message = 'This socket holds too many results. Await each call, or dispose of it.'
  return new MeshError('limit_exceeded', message)
}

/** What one socket's client has left with the session. */
export class Held {
  readonly #sizes = new Map<number, number>()
  // Calls that are pipelined on one promise would otherwise all start before any is measured.
  readonly #turns = new Batch(false).open()
  readonly #most: number
  #total = 0
  #lastId = 0

  constructor(bytesInAMessage: number) {
    this.#most = Math.max(3 * bytesInAMessage, 32_000_000)
  }

  /** Notes a message from the client. Returns the reason to close, if it is one too many. */
  receive(message: string): MeshError | undefined {
    const [, type, about] = START.exec(message) ?? []
    if (type === 'release') {
      this.#total -= this.#sizes.get(Number(about)) ?? 0
      this.#sizes.delete(Number(about))
    } else if (type === 'stream') this.#lastId++
    else if (type !== 'pull' && type !== 'resolve' && type !== 'reject') {
      this.#sizes.set(++this.#lastId, 0)
      this.#add(this.#lastId, ENTRY_BYTES + message.length + PART_BYTES * partsIn(message))
      if (this.#total > 2 * this.#most) return tooMuch()
    }
    return undefined
  }

  /** A result counts against the newest message, which is its own or one sent along with it. */
  run(call: () => Promise<unknown>): Promise<unknown> {
    const id = this.#lastId
    return this.#turns.run(async () => {
      if (this.#total > this.#most) throw tooMuch()
      const result = await call()
      this.#add(id, sizeOf(result))
      return result
    })
  }

  #add(id: number, size: number): void {
    const known = this.#sizes.get(id)
    if (known === undefined) return
    this.#sizes.set(id, known + size)
    this.#total += size
  }
}
