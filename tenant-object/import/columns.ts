import { META_FIELDS } from '../../contracts/entity/input.ts'
import type { EntityType, Field } from '../../contracts/entity/model.ts'

/** The part of a field that reading and writing a cell depend on. */
export type Column = Pick<Field, 'name' | 'kind' | 'values' | 'integer' | 'max'>

/** A name without its case, accents, spacing or punctuation: `First Name` is `firstname`. */
export function keyOf(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}$]/gu, '')
}

/** Finds the field or meta-field that a header or a key stands for. */
export function columnFinder(type: EntityType): (name: string) => Column | undefined {
  const meta = [...META_FIELDS].map(
    (name): Column => ({ name, kind: name === 'createdAt' ? 'datetime' : 'string' }),
  )
  const columns = [...meta, ...type.fields.values()]
  const byKey = new Map<string, Column>([
    ['id', { name: '$id', kind: 'string' }],
    ...columns
      .filter(({ kind }) => kind === 'relation')
      .map((column): [string, Column] => [`${keyOf(column.name)}id`, column]),
    ...columns.map((column): [string, Column] => [keyOf(column.name), column]),
  ])
  const byName = new Map(
    columns.map((column): [string, Column | undefined] => [column.name, column]),
  )
  return (name) => {
    const column = byName.has(name) ? byName.get(name) : byKey.get(keyOf(name))
    if (byName.size < 1000) byName.set(name, column)
    return column
  }
}
