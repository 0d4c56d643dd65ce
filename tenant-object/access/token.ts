import { isTenantName } from '../../contracts/tenant/name.ts'

export type KeyLevel = 'L2' | 'L3'

const PREFIXES = { L2: 'hly_sk_', L3: 'hly_admin_' } as const
const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789'
/** The first 8 are public. The other 24 hold 142 bits. */
const RANDOM_LENGTH = 32
const TOKEN = /^hly_[a-z]+_[A-Za-z0-9]{32}_(.+)$/

function randomText(): string {
  let text = ''
  while (text.length < RANDOM_LENGTH) {
    // Values past the alphabet are dropped, so that no letter is likelier than another.
    for (const byte of crypto.getRandomValues(new Uint8Array(48))) text += ALPHABET[byte & 63] ?? ''
  }
  return text.slice(0, RANDOM_LENGTH)
}

/** A secret ends with its home tenant's name, which tells anyone where to ask about it. */
export function newSecret(level: KeyLevel, home: string): { secret: string; keyPrefix: string } {
  const random = randomText()
  const prefix = PREFIXES[level]
  return { secret: `${prefix}${random}_${home}`, keyPrefix: prefix + random.slice(0, 8) }
}

export function homeOf(token: string): string | undefined {
  const home = TOKEN.exec(token)?.[1]
  return isTenantName(home) ? home : undefined
}

export function levelOf(keyPrefix: string): KeyLevel {
  return keyPrefix.startsWith(PREFIXES.L3) ? 'L3' : 'L2'
}

export function bearerOf(request: Request): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.headers.get('authorization') ?? '')?.[1]
}
