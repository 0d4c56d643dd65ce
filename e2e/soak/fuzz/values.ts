// Input that is nearly right gets further into a parser than noise does.
import type { Random } from '../random.ts'

const words = (text: string) => text.split(' ')

export const TYPES = words('Contact Contact Deal Deal Organization Event Ticket Subscription Nope')
export const FIELDS = words(
  'name name value stage status email leadScore contact organization deals data timestamp ' +
    'lastEngagement expectedCloseDate createdAt updatedAt $id $version $type $createdBy ' +
    'contact.name contact.organization.size deals.value deals.contact.deals manager.manager ' +
    '__proto__ constructor toString length then',
)
export const OPERATORS = words(
  '$eq $ne $gt $gte $lt $lte $in $nin $exists $regex $not $text $and $or',
)
export const PARAMETERS = words(
  'filter sort limit offset cursor include fields asOf type entity actor since before last ' +
    'format after range input batch columns dateOrder decimal encoding relations ifMatch',
)
export const TEXTS = [
  ...words(
    'Ada Lead Qualified Active latest csv parquet mrr dmy comma keep utf-16le Deal.* *.Created',
  ),
  ...words(
    '0 -0 1 -1 1.5 100 1e309 1e21 9007199254740993 0x10 NaN true null undefined [] {} -name',
  ),
  ...words(
    '2026-01-31 2026-02-30T25:00:00Z 0000-00-00 +275760-09-13T00:00:00.000Z 9999-12-31T23:59:59-23:00',
  ),
  ...words(
    '% %zz %00 %ff %ed%a0%80 . .. / \\ " \' ` * ? # & = + , ; : ^ ( [a- (a+)+$ \\p{L}{999} a{2,1} NEAR( -- _',
  ),
  ...[
    '',
    ' ',
    '\0',
    'a\0b',
    '\n',
    '\r\n',
    '\ud800',
    '\udc00x',
    '\ufeff',
    '\u2028',
    '😀',
    'İß',
    'x'.repeat(300),
  ],
]
const NUMBERS = [0, 1, -1, 2, 25, 0.5, 100, 101, 2 ** 31, 2 ** 53, -(2 ** 63), 1e21, 1e308, 5e-324]

export class Values {
  readonly random: Random
  /** Ids and cursors that the tenant really issued. */
  readonly known: { ids: string[]; cursors: string[] }

  constructor(random: Random, known: Values['known']) {
    this.random = random
    this.known = known
  }

  text(): string {
    const { random } = this
    const text = random.pick(random.pick([TEXTS, TEXTS, TEXTS, FIELDS, this.known.ids]))
    return random.oneIn(8) ? this.damaged(text) : text
  }

  scalar(): unknown {
    const { random } = this
    // String() and Number() throw on this.
    if (random.oneIn(12)) return { toString: 1, valueOf: 1 }
    return random.oneIn(2) ? this.text() : random.pick([...NUMBERS, true, false, null])
  }

  object(keys: readonly string[], value = () => this.any(2)): Record<string, unknown> {
    const { random } = this
    const key = () => (random.oneIn(12) ? this.text() : random.pick(keys))
    return Object.fromEntries([[key(), value()], ...random.some(1, () => [key(), value()])])
  }

  any(depth = 3): unknown {
    const { random } = this
    if (depth <= 0 || !random.oneIn(3)) return this.scalar()
    if (random.oneIn(2)) return random.some(3, () => this.any(depth - 1))
    return this.object(random.pick([FIELDS, OPERATORS, PARAMETERS]), () => this.any(depth - 1))
  }

  /** The value, with about one part in `rarity` replaced or left out. */
  altered(value: unknown, rarity = 8): unknown {
    const { random } = this
    if (random.oneIn(rarity)) return this.any()
    if (typeof value !== 'object' || value === null) return value
    const kept = Object.entries(value).filter(() => !random.oneIn(rarity * 3))
    const parts = kept.map(([key, part]) => [key, this.altered(part, rarity)])
    return Array.isArray(value) ? parts.map(([, part]) => part) : Object.fromEntries(parts)
  }

  /** The text cut short, or with a piece inserted, removed or repeated. */
  damaged(text: string, pieces: readonly string[] = TEXTS): string {
    const { random } = this
    const at = random.below(text.length + 1)
    const end = at + random.below(8)
    const [head, piece, tail] = [text.slice(0, at), text.slice(at, end), text.slice(end)]
    const edits = [
      () => head,
      () => head + tail,
      () => head + random.pick(pieces) + piece + tail,
      () => head + random.pick(pieces) + tail,
      () => head + piece.repeat(2 + random.below(40)) + tail,
      () => head + String.fromCharCode(random.below(256)) + text.slice(at + 1),
    ]
    const edited = random.pick(edits)()
    return random.oneIn(3) ? this.damaged(edited, pieces) : edited
  }

  json(value: unknown): string {
    const text = JSON.stringify(value)
    return this.random.oneIn(10) ? this.damaged(text) : text
  }

  filter(depth = 3): object {
    const { random } = this
    if (depth > 0 && random.oneIn(4)) {
      return { [random.pick(['$and', '$or'])]: random.some(3, () => this.filter(depth - 1)) }
    }
    if (random.oneIn(8)) return { $text: [this.text(), this.text()].join(' ') }
    const test = (): unknown => {
      const operator = random.pick(OPERATORS)
      if (operator === '$not') return { $not: test() }
      if (operator === '$exists') return { $exists: random.oneIn(2) }
      return {
        [operator]: /in$/.test(operator) ? random.some(3, () => this.scalar()) : this.any(1),
      }
    }
    return { [random.pick(FIELDS)]: random.oneIn(3) ? this.scalar() : test() }
  }
}
