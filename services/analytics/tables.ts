// The two tables. The Parquet files, the Pipelines schemas and the local views all derive from this.

export type ColumnType = 'string' | 'int32' | 'int64' | 'timestamp'

export const NAMESPACE = 'capmesh'

/** `key` is the same in each repeat of a row. Add columns at will, but never change one. */
const COMMON = {
  key: 'string',
  timestamp: 'timestamp',
  tenant: 'string',
  tenantId: 'string',
} as const

export const TABLES = {
  requests: {
    ...COMMON,
    hostname: 'string',
    path: 'string',
    method: 'string',
    status: 'int32',
    cache: 'string',
    colo: 'string',
    country: 'string',
    userId: 'string',
    anonymousId: 'string',
  },
  changes: {
    ...COMMON,
    seq: 'int64',
    id: 'string',
    type: 'string',
    target: 'string',
    actor: 'string',
    version: 'int32',
    data: 'string',
    previous: 'string',
    input: 'string',
  },
} as const satisfies Record<string, Record<string, ColumnType>>

export type Table = keyof typeof TABLES
export type Row = { key: string } & Record<string, unknown>

export const TABLE_NAMES = Object.keys(TABLES) as Table[]

/** The `type` of the row that tells Iceberg's cleaner of a deleted tenant. No change has it. */
export const TENANT_ERASED = 'Erased'

export function columnsOf(table: Table): [name: string, type: ColumnType][] {
  return Object.entries(TABLES[table])
}
