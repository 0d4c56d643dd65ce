// An isolate's 128 MB serve all of its requests, and all of the tenants that share it. Large bodies
// take turns, so that many of them, each within its limit, cannot together fill the heap.
import { MeshError } from '../contracts/error.ts'
import { Connection } from './connection.ts'
import type { Session } from './session.ts'

/** A body no larger than this takes no turn. */
export const SMALL_BODY = 64 * 1024
const ROOM = 16_000_000
const LONGEST_WAIT = 20_000
const ASK_EVERY = 20
/** A request whose client has left is dropped without a word, so its share has to lapse. */
const LAPSES_AFTER = 15_000

interface Share {
  bytes: number
  lapses: number
  waited: number
}

const shareOf = new WeakMap<Connection, Share>()
const counted = new Set<Share>()

/** The largest may always grow, so that some request ends however large the limit is. */
function mayGrow(own: Share, more: number): boolean {
  const now = Date.now()
  own.lapses = now + LAPSES_AFTER
  counted.add(own)
  let total = more
  let isLargest = true
  for (const share of counted) {
    if (share.lapses <= now) counted.delete(share)
    else {
      total += share.bytes
      isLargest &&= share.bytes <= own.bytes
    }
  }
  return total <= ROOM || isLargest
}

/** Waits until a request may hold `more` bytes, which are its own until it is answered. */
export async function takeRoom(connection: Connection, more: number): Promise<void> {
  const share = shareOf.get(connection) ?? { bytes: 0, lapses: 0, waited: 0 }
  shareOf.set(connection, share)
  connection.answered = () => void counted.delete(share)
  // One request may not await another's promise, so it asks again and again.
  for (; !mayGrow(share, more); share.waited += ASK_EVERY) {
    if (share.waited >= LONGEST_WAIT) {
      const message = 'The service is busy with other large requests. Nothing ran, so try again.'
      throw new MeshError('service_unavailable', message, { retryAfter: 1 })
    }
    await scheduler.wait(ASK_EVERY)
  }
  share.bytes += more
}

/** For a handler that makes much of its input, whichever transport brought that. */
export async function withRoom<Result>(
  { connection, request }: Session,
  bytes: number,
  work: () => Promise<Result>,
): Promise<Result> {
  if (bytes <= SMALL_BODY) return work()
  // Only an HTTP request's connection is ever answered, and its body has a share already.
  const own = request && !connection.isSocket ? undefined : new Connection()
  try {
    await takeRoom(own ?? connection, bytes)
    return await work()
  } finally {
    own?.answered?.()
  }
}
