// The packages' main entries would bring in node:fs.
import { parquetReadObjects } from 'hyparquet/src/index.js'
import { parquetWriteBuffer } from 'hyparquet-writer/src/write.js'
import { type ColumnType, columnsOf, type Row, type Table } from './tables.ts'

type Element = NonNullable<Parameters<typeof parquetWriteBuffer>[0]['schema']>[number]

/** Each takes a value as it was collected, or as it is read back from a file. */
const ENCODINGS: Record<ColumnType, [Omit<Element, 'name'>, (value: never) => unknown]> = {
  string: [{ type: 'BYTE_ARRAY', converted_type: 'UTF8' }, String],
  int32: [{ type: 'INT32' }, Number],
  int64: [{ type: 'INT64' }, BigInt],
  timestamp: [{ type: 'INT64', converted_type: 'TIMESTAMP_MILLIS' }, (time) => new Date(time)],
}

export function toParquet(table: Table, rows: Row[]): ArrayBuffer {
  const columns = columnsOf(table).map(([name, type]) => [name, ...ENCODINGS[type]] as const)
  return parquetWriteBuffer({
    schema: [
      { name: 'root', num_children: columns.length },
      ...columns.map(([name, type]): Element => ({ name, repetition_type: 'OPTIONAL', ...type })),
    ],
    columnData: columns.map(([name, , encode]) => ({
      name,
      data: rows.map((row) => (row[name] == null ? null : encode(row[name] as never))),
    })),
  })
}

export function fromParquet(file: ArrayBuffer): Promise<Row[]> {
  return parquetReadObjects({ file }) as Promise<Row[]>
}
