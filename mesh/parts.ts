// Parsed, `{}` takes ten times its two bytes, so a body within its limit could still fill the heap.
import { MeshError } from '../contracts/error.ts'
import { readBody } from './http.ts'
import { DEFAULT_LIMITS } from './options.ts'

const MOST_PARTS = 500_000
const [QUOTE, BACKSLASH, OBJECT, ARRAY, FIELD] = [...'"\\{[:'].map((mark) => mark.charCodeAt(0))

/** How many objects, arrays and fields JSON text holds. It parses nothing. */
export function partsIn(text: string): number {
  let parts = 0
  let isQuoted = false
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at)
    if (code === QUOTE) isQuoted = !isQuoted
    else if (isQuoted) at += code === BACKSLASH ? 1 : 0
    else if (code === OBJECT || code === ARRAY || code === FIELD) parts++
  }
  return parts
}

export function hasMoreParts(text: string, most: number): boolean {
  return text.length > most && partsIn(text) > most
}

/** The error for a body or message with too many parts. A higher limit on bytes allows more. */
export function tooManyParts(text: string, bytes: number): MeshError | undefined {
  const most = Math.round(MOST_PARTS * Math.max(bytes / DEFAULT_LIMITS.bytes, 1))
  if (!hasMoreParts(text, most)) return undefined
  const message = `A body or message holds at most ${most} objects, arrays and fields.`
  return new MeshError('payload_too_large', message)
}

/** Whether a request says that its body is too short to need counting. */
export function isShort(request: Request, bytes: number): boolean {
  return Number(request.headers.get('content-length') ?? Number.NaN) <= Math.min(bytes, MOST_PARTS)
}

/** `readBody`, for a body that is about to be parsed. */
export function readParsable(request: Request, bytes: number): Promise<string> {
  if (isShort(request, bytes)) return request.text()
  return readBody(request, bytes).then((text) => {
    const refusal = tooManyParts(text, bytes)
    if (refusal) throw refusal
    return text
  })
}
