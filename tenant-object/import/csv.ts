import Papa from 'papaparse'
import type { EntityType } from '../../contracts/entity/model.ts'
import { unguard } from '../export/formula-guard.ts'
import type { ColumnFinder } from './columns.ts'
import { lineAt, quoted, type RawRow, type Source, unreadable } from './source.ts'

const DELIMITERS = [',', ';', '\t', '|']
const HEADER_WITHIN = { rows: 50, characters: 100_000 }
const ROWS_AT_ONCE = 2000
// Stands for `""`, which the parser would not tell from a cell with nothing in it. Decoded text
// never holds half a surrogate pair.
const EMPTY_TEXT = '\ud800'

interface Header {
  delimiter: string
  /** How many rows come before it. */
  position: number
  names: string[]
  matches: number
}

/** Finds the separator and the header of a table, by which of them name the type's fields. */
export function csvSource(file: string, type: EntityType, find: ColumnFinder): Source {
  const [sepLine = '', declared] = /^"?sep=([,;\t|])"?[,;\t ]*(?=[\r\n])/i.exec(file) ?? []
  const body = file.slice(sepLine.length)
  const { delimiter, position, names } = findHeader(
    body,
    declared ? [declared] : DELIMITERS,
    type,
    find,
  )

  const fields = names.map((name) => find(name)?.name)
  const twice = fields.findIndex((field, index) => field && fields.indexOf(field) < index)
  if (twice >= 0) {
    const first = names[fields.indexOf(fields[twice])]
    throw unreadable(
      `The columns ${quoted(first)} and ${quoted(names[twice])} both mean ${fields[twice]}. ` +
        'Remove or rename one.',
    )
  }

  const isExport = names.includes('$id') && names.includes('$type')
  // A program that saves an export again may quote every cell, and then `""` means nothing.
  const text = tidy(body, delimiter, isExport && body.startsWith('$id,'))

  function* rows(): Iterable<RawRow> {
    let held: string[] | undefined
    let skipped = 0
    for (const cells of records(text, delimiter)) {
      if (skipped++ <= position || cells.every(isBlank)) continue
      // Files joined end to end repeat their header.
      if (names.length > 1 && names.every((name, index) => cells[index]?.trim() === name)) continue
      if (held) yield rowOf(held, names)
      held = cells
    }
    if (!held) return
    yield !isExport && isTotals(held)
      ? { error: 'This last row looks like totals. If it is not, move it up.' }
      : rowOf(held, names)
  }
  return { textual: true, typed: !isExport, decimalPoint: delimiter === ',', rows }
}

function isBlank(cell: string): boolean {
  return cell.trim() === ''
}

function isTotals(cells: string[]): boolean {
  const [label = '', ...figures] = cells.filter((cell) => !isBlank(cell))
  const isLabel = /^\s*((grand |sub)?totals?|sum):?\s*$/i.test(label)
  return isLabel && figures.length > 0 && !figures.some((cell) => /\p{L}/u.test(cell))
}

function rowOf(cells: string[], names: string[]): RawRow {
  if (cells.length > names.length && !cells.slice(names.length).every(isBlank)) {
    return {
      error:
        `The row has ${cells.length} cells and the header ${names.length}. ` +
        'Put quotes around a cell that holds the separator.',
    }
  }
  const read = (cell: string): string | null => (cell === EMPTY_TEXT ? '' : unguard(cell) || null)
  return { names, cells: cells.slice(0, names.length).map(read) }
}

function findHeader(
  body: string,
  delimiters: string[],
  type: EntityType,
  find: ColumnFinder,
): Header {
  let best: Header | undefined
  for (const delimiter of delimiters) {
    const start = tidy(body.slice(0, HEADER_WITHIN.characters), delimiter, false)
    for (const [position, cells] of parse(start, delimiter, HEADER_WITHIN.rows).data.entries()) {
      const names = cells.map((cell) => cell.trim())
      const matches = new Set(names.map(find).filter(Boolean)).size
      if (matches > (best?.matches ?? 0)) best = { delimiter, position, names, matches }
    }
  }
  if (best) return best
  throw unreadable(
    `No header row names a field of ${type.name}; the file begins ` +
      `${quoted(body.trim().split(/[\r\n]/, 1)[0])}. Separate columns by comma, semicolon or tab, ` +
      `and name them from: ${[...type.fields.keys()].join(', ')}.`,
  )
}

/** Rewrites what people's files have and the parser rejects. Text inside quotes is untouched. */
function tidy(text: string, delimiter: string, keepEmptyText: boolean): string {
  const stop = `${delimiter}\\r\\n`
  const pattern = `(?<=^|[${stop}]) *("[^"]*(?:""[^"]*)*")([^${stop}]*)|\\r\\n?`
  return text.replace(new RegExp(pattern, 'g'), (all, cell?: string, rest = '') => {
    if (!cell) return '\n'
    if (isBlank(rest)) return keepEmptyText && cell === '""' ? EMPTY_TEXT : cell
    // `"Big" Joe` is a cell that happens to start with a quote.
    return /[\r\n]/.test(cell) || cell.includes(delimiter) ? all : `"${all.replaceAll('"', '""')}"`
  })
}

function parse(text: string, delimiter: string, preview: number): Papa.ParseResult<string[]> {
  return new Papa.Parser({ delimiter, newline: '\n', preview, fastMode: false }).parse(
    text,
    0,
    false,
  )
}

/** Every record, a few at a time: all of a file's cells at once would not fit in memory. */
function* records(text: string, delimiter: string): Iterable<string[]> {
  for (let at = 0; at < text.length; ) {
    const { data, errors, meta } = parse(text.slice(at), delimiter, ROWS_AT_ONCE)
    if (errors[0]) {
      const line = lineAt(text, at + (errors[0].index ?? 0))
      throw unreadable(
        `The quote that opens on line ${line} is not closed at the end of its cell. ` +
          'Close it, and write a quote inside a cell as "".',
        { line },
      )
    }
    yield* data
    at = data.length < ROWS_AT_ONCE ? text.length : at + meta.cursor
  }
}
