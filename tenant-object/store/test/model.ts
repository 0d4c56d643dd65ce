// A plain in-memory tenant, which shares no code with the store.

export function randomFrom(seed) {
  const next = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0
    return seed / 2 ** 32
  }
  const below = (count) => Math.floor(next() * count)
  return { below, chance: (odds) => next() < odds, pick: (items) => items[below(items.length)] }
}

/** Orders text as SQLite does, by code point. */
export function compare(a, b) {
  if (typeof a !== 'string') return Number(a) - Number(b)
  const points = (text) =>
    Array.from(text, (it) => String(it.codePointAt(0)).padStart(7, '0')).join('')
  return points(a) < points(b) ? -1 : points(a) > points(b) ? 1 : 0
}

const words = (text) => text.toLowerCase().match(/[a-z0-9]+|😀/gu) ?? []

function passes(value, test) {
  if (test === null || typeof test !== 'object') return (value ?? null) === test
  const set = value !== undefined
  return Object.entries(test).every(([operator, operand]) =>
    ({
      $eq: () => passes(value, operand),
      $ne: () => !passes(value, operand),
      $in: () => operand.includes(value ?? null),
      $nin: () => !operand.includes(value ?? null),
      $gt: () => set && compare(value, operand) > 0,
      $gte: () => set && compare(value, operand) >= 0,
      $lt: () => set && compare(value, operand) < 0,
      $lte: () => set && compare(value, operand) <= 0,
      $exists: () => set === operand,
      $regex: () => set && new RegExp(operand, 'u').test(value),
      $not: () => !passes(value, operand),
    })[operator](),
  )
}

/** The live entities at one moment, by id. */
export class World extends Map {
  constructor(catalog, entries) {
    super(entries)
    this.catalog = catalog
  }

  of(type) {
    return [...this.values()].filter(({ $type }) => $type === type)
  }

  matches(entity, filter) {
    const { fields } = this.catalog.get(entity.$type)
    return Object.entries(filter).every(([key, test]) => {
      if (key === '$and') return test.every((part) => this.matches(entity, part))
      if (key === '$or') return test.some((part) => this.matches(entity, part))
      if (key !== '$text') return this.follow(entity.$type, entity, key.split('.'), test)
      const held = Object.keys(entity)
        .filter((name) => fields.get(name)?.kind === 'string')
        .flatMap((name) => words(entity[name]))
      return words(test).every((word) => held.some((other) => other.startsWith(word)))
    })
  }

  follow(type, entity, [name, ...rest], test) {
    if (!rest.length) return passes(entity?.[name], test)
    const { fields, inverses } = this.catalog.get(type)
    const inverse = inverses.get(name)
    if (!inverse) return this.follow(fields.get(name).target, this.get(entity?.[name]), rest, test)
    const members = entity
      ? this.of(inverse.source).filter((it) => it[inverse.field] === entity.$id)
      : []
    if (!inverse.many) return this.follow(inverse.source, members[0], rest, test)
    return members.some((member) => this.follow(inverse.source, member, rest, test))
  }

  search(type, filter, sort = '-createdAt') {
    const order = (a, b) => {
      for (const key of [...sort.split(','), '$id']) {
        const [x, y] = [a[key.replace('-', '')], b[key.replace('-', '')]]
        if (x === y) continue
        if (x === undefined || y === undefined) return x === undefined ? 1 : -1
        return key.startsWith('-') ? compare(y, x) : compare(x, y)
      }
      return 0
    }
    return this.of(type)
      .filter((entity) => this.matches(entity, filter))
      .sort(order)
  }

  include(entity, name) {
    const inverse = this.catalog.get(entity.$type).inverses.get(name)
    if (!inverse)
      return entity[name] ? { ...entity, [name]: this.get(entity[name]) ?? null } : entity
    const members = this.search(inverse.source, { [inverse.field]: entity.$id })
    return { ...entity, [name]: inverse.many ? members : (members[0] ?? null) }
  }
}

/** The live entities that a change log adds up to. */
export function replay(events) {
  const [live, gone] = [new Map(), new Map()]
  for (const { type, target, data, version, timestamp } of events) {
    const last = live.get(target) ?? gone.get(target)
    if (type.endsWith('.Erased')) live.delete(target)
    else if (type.endsWith('.Deleted')) {
      const { $id, $type, $createdBy, createdAt } = last
      gone.set(target, { $id, $type, $createdBy, createdAt })
      live.delete(target)
    } else {
      const entity = Object.entries({ ...last, ...data, $version: version, updatedAt: timestamp })
      live.set(target, Object.fromEntries(entity.filter(([, value]) => value !== null)))
    }
  }
  return live
}
